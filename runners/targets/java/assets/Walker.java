package kstest;

import io.kaitai.struct.KaitaiStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** Writes the values that a generated walker visits, a line for each. */
public final class Walker {
    /** Stands for a value that was not read, and holds the line to write instead. */
    private static final class Unread {
        final String line;

        Unread(String line) {
            this.line = line;
        }
    }

    public interface Visitor<T> {
        void visit(Walker walker, T object) throws Exception;
    }

    public static final Object NOT_FOLLOWED = new Unread("?");
    private static final char[] HEX_DIGITS = "0123456789abcdef".toCharArray();

    private final Writer output;
    private final String decisions;
    private final Function<Exception, String> nameOfError;
    private int nextDecision;

    private Walker(Writer output, String decisions, Function<Exception, String> nameOfError) {
        this.output = output;
        this.decisions = decisions;
        this.nameOfError = nameOfError;
    }

    /** Walks each input that the file lists. `nameOfError` gives null for an exception that the parser did not raise. */
    public static <T> void walkAll(
            String list, Function<KaitaiStream, T> parse, Visitor<T> visitor, Function<Exception, String> nameOfError)
            throws Exception {
        for (String line : Files.readAllLines(Paths.get(list))) {
            String[] fields = line.split("\t", -1);
            try (Writer output = openOutput(fields[1]); KaitaiStream input = Streams.open(fields[0])) {
                Walker walker = new Walker(output, fields[2], nameOfError);
                T root = null;
                try {
                    root = parse.apply(input);
                } catch (Exception error) {
                    walker.value(walker.failure(error));
                }
                if (root != null) walker.object(0, root, visitor);
                walker.line("end");
            }
        }
    }

    private static Writer openOutput(String path) throws IOException {
        return new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(Paths.get(path)), StandardCharsets.UTF_8));
    }

    /** Whether to read the next recursive instance. */
    public boolean follows() {
        return decisions.startsWith("1", nextDecision++);
    }

    /** What to write in place of the value whose parsing threw. Any other exception is thrown again. */
    public Object failure(Exception error) throws Exception {
        String name = nameOfError.apply(error);
        if (name == null) throw error;
        return new Unread("! " + name + " " + error.toString().replaceAll("\\s+", " "));
    }

    public <T> void object(int index, T object, Visitor<T> visitor) throws Exception {
        line("{ " + index);
        visitor.visit(this, object);
        line("}");
    }

    /** Returns the items to visit. Anything but a list is written as it is, and has none. */
    public List<?> startArray(Object value) throws IOException {
        if (!(value instanceof List)) {
            value(value);
            return Collections.emptyList();
        }
        line("[ " + ((List<?>) value).size());
        return (List<?>) value;
    }

    public void endArray(Object value) throws IOException {
        if (value instanceof List) line("]");
    }

    public void unsignedValue(Object value) throws IOException {
        value(Values.unsigned(Enums.isValue(value) ? (Object) Enums.idOf(value).longValue() : value));
    }

    public void value(Object value) throws IOException {
        if (value == null) line("n");
        else if (Values.isInteger(value)) line("i ".concat(value.toString()));
        else if (Values.isFloat(value)) line("f ".concat(floatDigits(Values.real(value))));
        else if (value instanceof Boolean) line((Boolean) value ? "b 1" : "b 0");
        else if (value instanceof String) hexLine("s ", ((String) value).getBytes(StandardCharsets.UTF_8));
        else if (value instanceof byte[]) hexLine("x ", (byte[]) value);
        else if (Enums.isValue(value)) line("i " + Enums.idOf(value));
        else if (value instanceof Unread) line(((Unread) value).line);
        else line("u " + Assertions.show(value));
    }

    private static String floatDigits(double number) {
        if (Double.isNaN(number)) return "nan";
        if (Double.isInfinite(number)) return number > 0 ? "inf" : "-inf";
        return Double.toString(number);
    }

    private void hexLine(String prefix, byte[] bytes) throws IOException {
        output.write(prefix);
        for (byte item : bytes) {
            output.write(HEX_DIGITS[item >> 4 & 15]);
            output.write(HEX_DIGITS[item & 15]);
        }
        output.write('\n');
    }

    private void line(String text) throws IOException {
        output.write(text);
        output.write('\n');
    }
}
