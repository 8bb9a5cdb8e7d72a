package pequod.model;

/** The text of values, as string concatenation gives it, and the range checks on text. */
final class Text {
    static String of(boolean b) {
        return b ? "true" : "false";
    }

    static String of(char c) {
        return Native.text(c);
    }

    static String of(int n) {
        return Native.text((long) n);
    }

    static String of(long n) {
        return Native.text(n);
    }

    static String of(float x) {
        return Native.text(x);
    }

    static String of(double x) {
        return Native.text(x);
    }

    static String of(Object o) {
        String s = o == null ? null : o.toString();
        return s == null ? "null" : s;
    }

    static String ofSequence(CharSequence s) {
        return s == null ? "null" : present(s.toString());
    }

    /** The text of s, which must not be null. */
    static String present(String s) {
        return Native.intern(java.util.Objects.requireNonNull(s));
    }

    static void checkIndex(String method, int index, int length) {
        if (index < 0 || index >= length) {
            throw new StringIndexOutOfBoundsException(Native.message(method, index, length, 0));
        }
    }

    static void checkRange(String method, int from, int to, int length) {
        if (from < 0 || from > to || to > length) {
            throw new StringIndexOutOfBoundsException(Native.message(method, from, to, length));
        }
    }

    /** What the named method returns for a text that it has worked out. */
    static String result(String method, String text) {
        return Native.orEmptyLiteral(Native.fresh(text), method);
    }

    static String splice(String s, int from, int to, String middle) {
        return Native.join(Native.join(Native.part(s, 0, from), middle), Native.part(s, to, s.length() - to));
    }

    static String ofCodePoint(int codePoint) {
        if (!Character.isValidCodePoint(codePoint)) {
            throw new IllegalArgumentException(Native.message("code point", codePoint, 0, 0));
        }
        if (Character.isBmpCodePoint(codePoint)) {
            return of((char) codePoint);
        }
        return Native.join(of(Character.highSurrogate(codePoint)), of(Character.lowSurrogate(codePoint)));
    }

    /** The digits of n, read as unsigned, in base 2 to the power of bits. */
    static String digits(long n, int bits) {
        String s = "";
        do {
            s = Native.join(of(Character.forDigit((int) n & (1 << bits) - 1, 1 << bits)), s);
            n >>>= bits;
        } while (n != 0);
        return Native.fresh(s);
    }
}
