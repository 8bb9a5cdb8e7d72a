package pequod.model;

/** The exact operations, with their overflow tests said outright and not through bit tricks. */
final class MathModel {
    public static int addExact(int x, int y) {
        if (Native.addOverflows(x, y)) {
            throw new ArithmeticException("integer overflow");
        }
        return x + y;
    }

    public static int subtractExact(int x, int y) {
        if (Native.subtractOverflows(x, y)) {
            throw new ArithmeticException("integer overflow");
        }
        return x - y;
    }

    public static int multiplyExact(int x, int y) {
        if (Native.multiplyOverflows(x, y)) {
            throw new ArithmeticException("integer overflow");
        }
        return x * y;
    }

    public static long addExact(long x, long y) {
        if (Native.addOverflows(x, y)) {
            throw new ArithmeticException("long overflow");
        }
        return x + y;
    }

    public static long subtractExact(long x, long y) {
        if (Native.subtractOverflows(x, y)) {
            throw new ArithmeticException("long overflow");
        }
        return x - y;
    }

    public static long multiplyExact(long x, long y) {
        if (Native.multiplyOverflows(x, y)) {
            throw new ArithmeticException("long overflow");
        }
        return x * y;
    }
}
