package kstest;

import java.io.EOFException;
import java.nio.BufferUnderflowException;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.function.Predicate;

/** Strict assertions. A failure gives its label and then both values, each on a line. */
public final class Assertions {
    private static final double ABSOLUTE_TOLERANCE = 1e-6;
    private static final double RELATIVE_TOLERANCE = 1e-5;

    private Assertions() {}

    /** Tells kstest which assertion is about to be evaluated. */
    public static void mark(String assertion) {
        Journal.markAssertion(assertion);
    }

    public static void assertEqual(String label, Object actual, Object expected) {
        if (!matches(actual, expected)) throw failure(label, show(expected), show(actual), null);
    }

    public static void assertAbsent(String label, Object actual) {
        if (actual != null) throw failure(label, "null", show(actual), null);
    }

    public static void assertRaises(String label, Callable<?> action, String name, Predicate<Throwable> isExpected) {
        assertRaises(label, action, name, isExpected, null);
    }

    public static void assertRaises(
            String label, Callable<?> action, String name, Predicate<Throwable> isExpected, String message) {
        String expected = message == null ? name : name + " " + show(message);
        try {
            action.call();
        } catch (Exception error) {
            if (isExpected.test(error) && (message == null || message.equals(error.getMessage()))) return;
            throw failure(label, expected, error.getClass().getName() + " " + show(error.getMessage()), error);
        }
        throw failure(label, expected, "no exception", null);
    }

    public static Predicate<Throwable> exactly(Class<?> type) {
        return error -> error.getClass() == type;
    }

    public static Predicate<Throwable> badText() {
        return error -> error instanceof CharacterCodingException || error.getCause() instanceof CharacterCodingException;
    }

    /** An exception from inside generated code. An `Error`, such as a full stack or a missing class, never counts. */
    public static Predicate<Throwable> raisedByParser() {
        return error -> !(error instanceof Error || error.getCause() instanceof Error)
                && Arrays.stream(error.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().matches("io\\.kaitai\\.struct\\.test(formats|write)\\..*"));
    }

    /** The runtime has no class for the end of a stream. It lets through whatever its back end throws. */
    public static Predicate<Throwable> endOfStream() {
        return error -> error instanceof BufferUnderflowException
                || error.getClass() == RuntimeException.class && error.getCause() instanceof EOFException
                || isPastBuffer(error);
    }

    /** A ByteBuffer refuses a substream or a position past its end, with a message such as "newLimit > capacity". */
    private static boolean isPastBuffer(Throwable error) {
        return error.getClass() == IllegalArgumentException.class
                && String.valueOf(error.getMessage()).matches("new(Limit|Position) > .*")
                && Arrays.stream(error.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().equals("io.kaitai.struct.ByteBufferKaitaiStream"));
    }

    private static boolean matches(Object actual, Object expected) {
        if (actual == null || expected == null) return false;
        if (Values.isInteger(expected)) return Values.isInteger(actual) && Values.compareInts(actual, expected) == 0;
        if (Values.isFloat(expected)) {
            return Values.isFloat(actual) && isNear(Values.real(actual), Values.real(expected));
        }
        if (expected instanceof Enums.Unlisted) return ((Enums.Unlisted) expected).matches(actual);
        if (expected instanceof List) return actual instanceof List && itemsMatch((List<?>) actual, (List<?>) expected);
        return Objects.deepEquals(expected, actual);
    }

    private static boolean isNear(double actual, double expected) {
        if (Double.compare(actual, expected) == 0) return true;
        double size = Math.max(Math.abs(actual), Math.abs(expected));
        return Math.abs(actual - expected) <= Math.min(ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE * size);
    }

    private static boolean itemsMatch(List<?> actual, List<?> expected) {
        if (actual.size() != expected.size()) return false;
        for (int i = 0; i < actual.size(); i++) {
            if (!matches(actual.get(i), expected.get(i))) return false;
        }
        return true;
    }

    static String show(Object value) {
        if (value instanceof String) return Journal.quote((String) value);
        if (value instanceof Enum) return value.getClass().getSimpleName() + "." + value;
        if (value instanceof Enums.Unlisted || Enums.isUnknown(value)) return value.toString();
        if (value instanceof byte[]) {
            StringJoiner digits = new StringJoiner(" ", "[", "]");
            for (byte item : (byte[]) value) digits.add(Integer.toHexString(0x100 | item & 0xff).substring(1));
            return digits.toString();
        }
        if (value instanceof List) {
            StringJoiner items = new StringJoiner(", ", "[", "]");
            for (Object item : (List<?>) value) items.add(show(item));
            return items.toString();
        }
        if (value == null || value instanceof Number || value instanceof Boolean) return String.valueOf(value);
        return "an object of " + value.getClass().getSimpleName();
    }

    static AssertionError failure(String label, String expected, String actual, Throwable cause) {
        return new AssertionError(label + "\n  expected: " + expected + "\n  actual:   " + actual, cause);
    }
}
