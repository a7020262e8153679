package kstest;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Kaitai's operators and methods, with their documented meaning and without the runtime under test. Integers have any
 * size, and strings count code points. A value of the wrong class, or an absent one, is an error.
 */
public final class Values {
    private Values() {}

    static boolean isInteger(Object value) {
        return value instanceof Byte || value instanceof Short || value instanceof Integer || value instanceof Long
                || value instanceof BigInteger;
    }

    static boolean isFloat(Object value) {
        return value instanceof Float || value instanceof Double;
    }

    private static Object require(boolean fits, Object value, String kind) {
        if (fits) return value;
        throw new IllegalStateException(Assertions.show(value) + " is not " + kind);
    }

    private static BigInteger integer(Object value) {
        if (value instanceof BigInteger) return (BigInteger) value;
        return BigInteger.valueOf(((Number) require(isInteger(value), value, "an integer")).longValue());
    }

    private static int index(Object value) { return integer(value).intValueExact(); }
    public static double real(Object a) { return ((Number) require(isFloat(a), a, "a float")).doubleValue(); }
    public static boolean truth(Object a) { return (Boolean) require(a instanceof Boolean, a, "a boolean"); }
    public static String text(Object value) { return (String) require(value instanceof String, value, "a string"); }
    public static List<?> items(Object value) { return (List<?>) value; }

    public static BigInteger big(String digits) { return new BigInteger(digits); }

    /** Reads a `long` as unsigned. The runtime returns a `u8` of 2^63 or more as a negative `long`. */
    public static Object unsigned(Object value) {
        return value instanceof Long ? new BigInteger(Long.toUnsignedString((Long) value)) : value;
    }

    public static List<Object> unsignedItems(List<?> values) {
        if (values == null) return null;
        List<Object> items = new ArrayList<>();
        for (Object value : values) items.add(unsigned(value));
        return items;
    }

    public static BigInteger add(Object a, Object b) { return integer(a).add(integer(b)); }
    public static BigInteger subtract(Object a, Object b) { return integer(a).subtract(integer(b)); }
    public static BigInteger multiply(Object a, Object b) { return integer(a).multiply(integer(b)); }
    public static BigInteger floorDiv(Object a, Object b) { return subtract(a, floorMod(a, b)).divide(integer(b)); }
    public static BigInteger bitAnd(Object a, Object b) { return integer(a).and(integer(b)); }
    public static BigInteger bitOr(Object a, Object b) { return integer(a).or(integer(b)); }
    public static BigInteger bitXor(Object a, Object b) { return integer(a).xor(integer(b)); }
    public static BigInteger shiftLeft(Object a, Object b) { return integer(a).shiftLeft(index(b)); }
    public static BigInteger shiftRight(Object a, Object b) { return integer(a).shiftRight(index(b)); }
    public static BigInteger negate(Object a) { return integer(a).negate(); }
    public static BigInteger invert(Object a) { return integer(a).not(); }
    public static int compareInts(Object a, Object b) { return integer(a).compareTo(integer(b)); }
    public static String digits(Object a) { return integer(a).toString(); }
    public static double toFloat(Object a) { return integer(a).doubleValue(); }
    public static BigInteger truncate(Object a) { return new BigDecimal(real(a)).toBigInteger(); }
    public static int bit(Object a) { return truth(a) ? 1 : 0; }

    public static BigInteger floorMod(Object a, Object b) {
        BigInteger rest = integer(a).remainder(integer(b));
        return rest.signum() * integer(b).signum() < 0 ? rest.add(integer(b)) : rest;
    }

    public static int textLength(Object text) { return codePoints(text).length; }
    public static String reverse(Object text) { return new StringBuilder(text(text)).reverse().toString(); }
    public static BigInteger parseInt(Object text, Object radix) { return new BigInteger(text(text), index(radix)); }
    public static int compareText(Object a, Object b) { return compare(codePoints(a), codePoints(b)); }
    private static int[] codePoints(Object text) { return text(text).codePoints().toArray(); }

    public static String substring(Object text, Object from, Object to) {
        return new String(codePoints(text), index(from), index(to) - index(from));
    }

    /** Parses text such as "01 ff". */
    public static byte[] bytes(String hex) {
        byte[] bytes = new byte[(hex.length() + 1) / 3];
        for (int i = 0; i < bytes.length; i++) bytes[i] = (byte) Integer.parseInt(hex.substring(3 * i, 3 * i + 2), 16);
        return bytes;
    }

    public static byte[] bytesOf(Object... items) {
        byte[] bytes = new byte[items.length];
        for (int i = 0; i < bytes.length; i++) bytes[i] = integer(items[i]).byteValue();
        return bytes;
    }

    public static int size(byte[] bytes) { return bytes.length; }
    public static int byteAt(byte[] bytes, Object at) { return bytes[index(at)] & 0xff; }
    public static int minByte(byte[] bytes) { return Arrays.stream(octets(bytes)).min().getAsInt(); }
    public static int maxByte(byte[] bytes) { return Arrays.stream(octets(bytes)).max().getAsInt(); }
    public static int compareBytes(byte[] a, byte[] b) { return compare(octets(a), octets(b)); }

    public static String decode(byte[] bytes, String encoding) {
        try {
            return Charset.forName(encoding).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException error) {
            throw new IllegalArgumentException(Assertions.show(bytes) + " is not " + encoding, error);
        }
    }

    private static int[] octets(byte[] bytes) {
        int[] octets = new int[bytes.length];
        Arrays.setAll(octets, i -> bytes[i] & 0xff);
        return octets;
    }

    private static int compare(int[] a, int[] b) {
        for (int i = 0; i < a.length && i < b.length; i++) {
            if (a[i] != b[i]) return Integer.compare(a[i], b[i]);
        }
        return Integer.compare(a.length, b.length);
    }

    /** Older compilers declare an array parameter as `ArrayList`. */
    @SafeVarargs
    public static <T> ArrayList<T> list(T... items) { return new ArrayList<>(Arrays.asList(items)); }
    public static int size(List<?> items) { return items.size(); }
    public static <T> T at(List<T> items, Object at) { return items.get(index(at)); }
    public static <T> T min(List<T> items) { return Collections.min(items, Values::compareItems); }
    public static <T> T max(List<T> items) { return Collections.max(items, Values::compareItems); }

    private static int compareItems(Object a, Object b) {
        if (a instanceof String) return compareText(a, b);
        if (a instanceof byte[]) return compareBytes((byte[]) a, (byte[]) b);
        return isFloat(a) ? Double.compare(real(a), real(b)) : compareInts(a, b);
    }

    public static Object unlisted(Class<?> type, Object number) { return new Enums.Unlisted(type, integer(number)); }
    public static BigInteger enumId(Object value) { return Enums.idOf(require(Enums.isValue(value), value, "an enum value")); }

    public static Object asEnum(Class<?> type, Object value) {
        return require(value == null || Enums.belongsTo(type, value), value, "a value of " + type.getSimpleName());
    }
}
