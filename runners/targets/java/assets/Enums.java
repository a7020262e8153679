package kstest;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * Handles both shapes of generated enums, by reflection, so that one test fits either. For a number that the enum does
 * not list, older compilers give null. Newer ones give an object of the class `Unknown`, which is nested in an interface
 * that the enum implements.
 */
final class Enums {
    private Enums() {}

    /** What a test expects where the enum does not list the number. */
    static final class Unlisted {
        private final Class<?> type;
        private final BigInteger number;

        Unlisted(Class<?> type, BigInteger number) {
            this.type = type;
            this.number = number;
        }

        boolean matches(Object actual) {
            return belongsTo(type, actual) && idOf(actual).equals(idOf(this));
        }

        @Override
        public String toString() {
            return type.getSimpleName() + "(" + number + ")";
        }
    }

    static boolean isUnknown(Object value) {
        Class<?> base = value == null ? null : value.getClass().getSuperclass();
        return base != null && base.getName().equals("io.kaitai.struct.IKaitaiEnum$Unknown");
    }

    static boolean isValue(Object value) {
        return value instanceof Enum || value instanceof Unlisted || isUnknown(value);
    }

    static boolean belongsTo(Class<?> type, Object value) {
        return type.isInstance(value)
                || isUnknown(value) && Arrays.asList(type.getInterfaces()).contains(value.getClass().getEnclosingClass());
    }

    /** Generated code holds the number in a `long`, so the upper half of a `u8` is negative. */
    static BigInteger idOf(Object value) {
        if (value instanceof Unlisted) {
            BigInteger number = ((Unlisted) value).number;
            return number.signum() > 0 && number.bitLength() == 64 ? BigInteger.valueOf(number.longValue()) : number;
        }
        try {
            return BigInteger.valueOf((Long) value.getClass().getMethod("id").invoke(value));
        } catch (ReflectiveOperationException error) {
            throw new IllegalStateException(error);
        }
    }
}
