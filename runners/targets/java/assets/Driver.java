package kstest;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.testng.ITestNGListener;
import org.testng.TestNG;

/** Runs the specs that KSTEST_LIST names through TestNG, one at a time, and reports to KSTEST_JOURNAL. */
public final class Driver {
    private static final Pattern PACKAGE = Pattern.compile("^\\s*package\\s+([\\w.]+)\\s*;", Pattern.MULTILINE);

    private Driver() {}

    public static void main(String[] args) throws IOException {
        Journal journal = Journal.open(System.getenv("KSTEST_JOURNAL"));
        new SuiteFolders().onExecutionStart();
        for (String line : Files.readAllLines(Paths.get(System.getenv("KSTEST_LIST")))) {
            if (line.isEmpty()) continue;
            String[] spec = line.split("\t", 2);
            journal.mark("start", spec[0]);
            try {
                run(classOf(Paths.get(spec[1])), journal);
            } catch (Exception | LinkageError error) {
                journal.result("failed", null, error, 0);
            }
            journal.mark("end", spec[0]);
        }
        // A thread that a test left running must not keep the process alive.
        System.exit(0);
    }

    /** The folder of a hand-written spec need not match its package. */
    private static Class<?> classOf(Path source) throws IOException, ClassNotFoundException {
        Matcher declared = PACKAGE.matcher(new String(Files.readAllBytes(source), StandardCharsets.UTF_8));
        String name = source.getFileName().toString().replace(".java", "");
        return Class.forName(declared.find() ? declared.group(1) + "." + name : name);
    }

    private static void run(Class<?> spec, Journal journal) {
        TestNG testng = new TestNG(false);
        testng.setVerbose(0);
        testng.setTestClasses(new Class<?>[] {spec});
        testng.addListener((ITestNGListener) journal);
        testng.run();
    }
}
