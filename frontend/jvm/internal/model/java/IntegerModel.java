package pequod.model;

final class IntegerModel {
    public static String toString(int n) {
        return String.valueOf(n);
    }

    public static String toString(int n, int radix) {
        return LongModel.toString(n, radix);
    }

    public static String toHexString(int n) {
        return Text.digits(Integer.toUnsignedLong(n), 4);
    }

    public static String toOctalString(int n) {
        return Text.digits(Integer.toUnsignedLong(n), 3);
    }

    public static String toBinaryString(int n) {
        return Text.digits(Integer.toUnsignedLong(n), 1);
    }
}
