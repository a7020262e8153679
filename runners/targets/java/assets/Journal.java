package kstest;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import org.testng.ITestResult;
import org.testng.SkipException;
import org.testng.TestListenerAdapter;

/** Writes kstest's journal: a line of JSON for each event, unbuffered, so that a crash loses none. */
final class Journal extends TestListenerAdapter {
    private static final int TRACE_LINES = 40;

    /** Null when the tests run without kstest. */
    private static Journal current;

    private final OutputStream file;

    private Journal(String path) throws IOException {
        file = new FileOutputStream(path, true);
    }

    static Journal open(String path) throws IOException {
        current = new Journal(path);
        return current;
    }

    static void markAssertion(String assertion) {
        if (current != null) current.mark("check", assertion);
    }

    void mark(String event, String identifier) {
        write("{" + quote(event) + ":" + quote(identifier) + "}");
    }

    /** `method` and `error` may be null. */
    void result(String status, String method, Throwable error, double seconds) {
        StringBuilder line = new StringBuilder("{\"status\":" + quote(status) + ",\"elapsed\":" + seconds);
        if (method != null) line.append(",\"case\":").append(quote(method));
        if (error != null) {
            line.append(",\"message\":").append(quote(messageOf(error)));
            if (status.equals("failed")) {
                line.append(",\"reason\":").append(quote(reasonOf(error)));
                line.append(",\"trace\":").append(quote(traceOf(error)));
            }
        }
        write(line.append('}').toString());
    }

    private void result(String status, ITestResult result, Throwable error) {
        double seconds = Math.max(0, result.getEndMillis() - result.getStartMillis()) / 1000.0;
        result(status, result.getMethod().getMethodName(), error, seconds);
    }

    @Override
    public void onTestSuccess(ITestResult result) {
        result("passed", result, null);
    }

    @Override
    public void onTestFailure(ITestResult result) {
        result("failed", result, result.getThrowable());
    }

    @Override
    public void onTestFailedButWithinSuccessPercentage(ITestResult result) {
        onTestFailure(result);
    }

    @Override
    public void onTestSkipped(ITestResult result) {
        // TestNG also skips a test whose data provider or whose prerequisite has failed.
        Throwable cause = result.getThrowable();
        result(cause == null || cause instanceof SkipException ? "skipped" : "failed", result, cause);
    }

    @Override
    public void onConfigurationFailure(ITestResult result) {
        onTestFailure(result);
    }

    private static String messageOf(Throwable error) {
        boolean needsNoClassName = error instanceof AssertionError || error instanceof SkipException;
        return withoutAddress(needsNoClassName && error.getMessage() != null ? error.getMessage() : error.toString());
    }

    /** TestNG names a test with the address of its object, which differs from run to run. */
    private static String withoutAddress(String text) {
        return text.replaceAll("\\[pri:\\d+, instance:\\S+\\]", "");
    }

    private static String reasonOf(Throwable error) {
        if (error instanceof OutOfMemoryError || error.getCause() instanceof OutOfMemoryError) return "out_of_memory";
        return error instanceof AssertionError ? "assertion" : "exception";
    }

    /** The stack, without the frames of reflection and of the framework. */
    private static String traceOf(Throwable error) {
        StringWriter whole = new StringWriter();
        error.printStackTrace(new PrintWriter(whole));
        StringBuilder kept = new StringBuilder();
        int count = 0;
        for (String line : withoutAddress(whole.toString()).split("\\R")) {
            if (line.matches("\\s*at (org\\.testng\\.|kstest\\.Driver|.*\\.reflect\\.).*")) continue;
            if (count++ == TRACE_LINES) break;
            kept.append(line).append('\n');
        }
        return kept.toString();
    }

    /** A JSON string in ASCII. */
    static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (char unit : text.toCharArray()) {
            if (unit == '"' || unit == '\\') quoted.append('\\').append(unit);
            else if (unit >= ' ' && unit <= '~') quoted.append(unit);
            else quoted.append("\\u").append(Integer.toHexString(0x10000 | unit).substring(1));
        }
        return quoted.append('"').toString();
    }

    private synchronized void write(String line) {
        try {
            file.write((line + "\n").getBytes(StandardCharsets.US_ASCII));
        } catch (IOException error) {
            // A failure that went unrecorded could look like a pass, so this must end as a crash.
            error.printStackTrace();
            Runtime.getRuntime().halt(1);
        }
    }
}
