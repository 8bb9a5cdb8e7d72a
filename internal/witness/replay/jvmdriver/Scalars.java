package pequod;

import java.lang.invoke.MethodType;

/** Converts between primitive values and the bits of a message, where a float of either width is a double. */
final class Scalars {
    private Scalars() {}

    /** Gives the primitive type of a box class, and any other class as it is. */
    static Class<?> unboxed(Class<?> c) {
        return c == Void.class ? c : MethodType.methodType(c).unwrap().returnType();
    }

    static long bits(Object value) {
        if (value instanceof Boolean) {
            return (Boolean) value ? 1 : 0;
        }
        if (value instanceof Character) {
            return (Character) value;
        }
        Number n = (Number) value;
        return n instanceof Double || n instanceof Float ? Double.doubleToLongBits(n.doubleValue()) : n.longValue();
    }

    static Object of(Class<?> type, long bits) {
        switch (type.getName()) {
            case "boolean": return bits != 0;
            case "byte": return (byte) bits;
            case "short": return (short) bits;
            case "char": return (char) bits;
            case "int": return (int) bits;
            case "long": return bits;
            case "float": return (float) Double.longBitsToDouble(bits);
            case "double": return Double.longBitsToDouble(bits);
            default: throw new IllegalArgumentException(type + " is not primitive");
        }
    }
}
