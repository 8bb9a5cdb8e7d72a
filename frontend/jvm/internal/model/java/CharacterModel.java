package pequod.model;

/** ASCII is spelled out, so that proofs can reason about it. The rest is left to the Unicode tables. */
final class CharacterModel {
    private static boolean in(int c, int first, int last) {
        return first <= c && c <= last;
    }

    public static boolean isDigit(int c) {
        return c < 128 ? in(c, '0', '9') : Native.isDigit(c);
    }

    public static boolean isUpperCase(int c) {
        return c < 128 ? in(c, 'A', 'Z') : Native.isUpperCase(c);
    }

    public static boolean isLowerCase(int c) {
        return c < 128 ? in(c, 'a', 'z') : Native.isLowerCase(c);
    }

    public static boolean isLetter(int c) {
        return c < 128 ? in(c, 'A', 'Z') || in(c, 'a', 'z') : Native.isLetter(c);
    }

    public static boolean isAlphabetic(int c) {
        return c < 128 ? isLetter(c) : Native.isAlphabetic(c);
    }

    public static boolean isLetterOrDigit(int c) {
        return isLetter(c) || isDigit(c);
    }

    public static boolean isWhitespace(int c) {
        return in(c, '\t', '\r') || in(c, 0x1C, ' ') || isSpaceChar(c) && c != 0xA0 && c != 0x2007 && c != 0x202F;
    }

    public static boolean isSpaceChar(int c) {
        return c == ' ' || c == 0xA0 || c == 0x1680 || in(c, 0x2000, 0x200A) || in(c, 0x2028, 0x2029)
                || c == 0x202F || c == 0x205F || c == 0x3000;
    }

    public static int toUpperCase(int c) {
        return c >= 128 ? Native.toUpperCase(c) : in(c, 'a', 'z') ? c - 32 : c;
    }

    public static int toLowerCase(int c) {
        return c >= 128 ? Native.toLowerCase(c) : in(c, 'A', 'Z') ? c + 32 : c;
    }

    public static int digit(int c, int radix) {
        int value = c >= 128 ? Native.digitValue(c) : isDigit(c) ? c - '0' : isLetter(c) ? toLowerCase(c) - 'a' + 10 : -1;
        return in(radix, Character.MIN_RADIX, Character.MAX_RADIX) && value < radix ? value : -1;
    }
}
