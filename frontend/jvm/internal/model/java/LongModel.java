package pequod.model;

final class LongModel {
    public static String toString(long n) {
        return String.valueOf(n);
    }

    public static String toString(long n, int radix) {
        if (radix < Character.MIN_RADIX || radix > Character.MAX_RADIX || radix == 10) {
            return toString(n);
        }
        String s = "";
        long rest = n;
        do {
            s = Native.join(Text.of(Character.forDigit((int) Math.abs(rest % radix), radix)), s);
            rest /= radix;
        } while (rest != 0);
        return Native.fresh(n < 0 ? Native.join("-", s) : s);
    }

    public static String toHexString(long n) {
        return Text.digits(n, 4);
    }

    public static String toOctalString(long n) {
        return Text.digits(n, 3);
    }

    public static String toBinaryString(long n) {
        return Text.digits(n, 1);
    }
}
