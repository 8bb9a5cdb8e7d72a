package pequod.model;

/** Copies with no reflection, and the simplest sort: on primitives, every sort gives the same array. */
final class ArraysModel {
    public static Object[] copyOf(Object[] a, int length, Class<?> arrayType) {
        java.util.Objects.requireNonNull(arrayType);
        if (length < 0) {
            throw new NegativeArraySizeException(Text.of(length));
        }
        Object[] copy = Native.newArray(arrayType, length);
        System.arraycopy(a, 0, copy, 0, Math.min(a.length, length));
        return copy;
    }

    public static Object[] copyOfRange(Object[] a, int from, int to, Class<?> arrayType) {
        if (to - from < 0) {
            throw new IllegalArgumentException(Native.message("Arrays.copyOfRange", from, to, 0));
        }
        Object[] copy = Native.newArray(java.util.Objects.requireNonNull(arrayType), to - from);
        System.arraycopy(a, from, copy, 0, Math.min(a.length - from, to - from));
        return copy;
    }

    private static void checkRange(int from, int to, int length) {
        if (from > to) {
            throw new IllegalArgumentException(Native.message("Arrays.checkRange", from, to, 0));
        }
        if (from < 0 || to > length) {
            throw new ArrayIndexOutOfBoundsException(Native.message("Arrays.checkRange", from, to, length));
        }
    }

    public static void sort(int[] a) {
        sort(a, 0, a.length);
    }

    public static void sort(int[] a, int from, int to) {
        checkRange(from, to, a.length);
        for (int i = from; i < to; i++) {
            int x = a[i];
            int j = i;
            for (; j > from && a[j - 1] > x; j--) {
                a[j] = a[j - 1];
            }
            a[j] = x;
        }
    }

    public static void sort(byte[] a) {
        sort(a, 0, a.length);
    }

    public static void sort(byte[] a, int from, int to) {
        checkRange(from, to, a.length);
        for (int i = from; i < to; i++) {
            byte x = a[i];
            int j = i;
            for (; j > from && a[j - 1] > x; j--) {
                a[j] = a[j - 1];
            }
            a[j] = x;
        }
    }

    public static void sort(char[] a) {
        sort(a, 0, a.length);
    }

    public static void sort(char[] a, int from, int to) {
        checkRange(from, to, a.length);
        for (int i = from; i < to; i++) {
            char x = a[i];
            int j = i;
            for (; j > from && a[j - 1] > x; j--) {
                a[j] = a[j - 1];
            }
            a[j] = x;
        }
    }

    public static void sort(long[] a) {
        sort(a, 0, a.length);
    }

    public static void sort(long[] a, int from, int to) {
        checkRange(from, to, a.length);
        for (int i = from; i < to; i++) {
            long x = a[i];
            int j = i;
            for (; j > from && a[j - 1] > x; j--) {
                a[j] = a[j - 1];
            }
            a[j] = x;
        }
    }

    public static void sort(short[] a) {
        sort(a, 0, a.length);
    }

    public static void sort(short[] a, int from, int to) {
        checkRange(from, to, a.length);
        for (int i = from; i < to; i++) {
            short x = a[i];
            int j = i;
            for (; j > from && a[j - 1] > x; j--) {
                a[j] = a[j - 1];
            }
            a[j] = x;
        }
    }

    public static void sort(float[] a) {
        sort(a, 0, a.length);
    }

    public static void sort(float[] a, int from, int to) {
        checkRange(from, to, a.length);
        for (int i = from; i < to; i++) {
            float x = a[i];
            int j = i;
            for (; j > from && Float.compare(a[j - 1], x) > 0; j--) {
                a[j] = a[j - 1];
            }
            a[j] = x;
        }
    }

    public static void sort(double[] a) {
        sort(a, 0, a.length);
    }

    public static void sort(double[] a, int from, int to) {
        checkRange(from, to, a.length);
        for (int i = from; i < to; i++) {
            double x = a[i];
            int j = i;
            for (; j > from && Double.compare(a[j - 1], x) > 0; j--) {
                a[j] = a[j - 1];
            }
            a[j] = x;
        }
    }
}
