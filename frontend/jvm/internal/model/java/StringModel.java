package pequod.model;

final class StringModel {
    public static String create() {
        return Native.fresh("");
    }

    public static String create(String s) {
        return Native.copy(Text.present(s));
    }

    public static String create(StringBuilder b) {
        return Native.fresh(b.toString());
    }

    public static String create(char[] chars) {
        return Native.fresh(Native.view(chars, 0, chars.length));
    }

    public static String create(char[] chars, int from, int count) {
        Text.checkRange("String.create", from, from + count, chars.length);
        return Native.fresh(Native.view(chars, from, count));
    }

    public static String valueOf(Object o) {
        return o == null ? "null" : o.toString();
    }

    public static String valueOf(char[] chars) {
        return create(chars);
    }

    public static String valueOf(char[] chars, int from, int count) {
        return create(chars, from, count);
    }

    public static String valueOf(boolean b) {
        return Text.of(b);
    }

    public static String valueOf(char c) {
        return Native.fresh(Text.of(c));
    }

    public static String valueOf(int n) {
        return Native.fresh(Text.of(n));
    }

    public static String valueOf(long n) {
        return Native.fresh(Text.of(n));
    }

    public static String valueOf(float x) {
        return Native.orLiteral(Native.fresh(Text.of(x)), "Float.toString");
    }

    public static String valueOf(double x) {
        return Native.orLiteral(Native.fresh(Text.of(x)), "Double.toString");
    }

    public static String toString(String s) {
        return s;
    }

    public static String intern(String s) {
        return Native.canonical(s);
    }

    public static boolean isEmpty(String s) {
        return s.length() == 0;
    }

    public static char charAt(String s, int index) {
        Text.checkIndex("String.charAt", index, s.length());
        return Native.at(s, index);
    }

    public static int codePointAt(String s, int index) {
        char high = charAt(s, index);
        if (index + 1 < s.length() && Character.isSurrogatePair(high, Native.at(s, index + 1))) {
            return Character.toCodePoint(high, Native.at(s, index + 1));
        }
        return high;
    }

    public static char[] toCharArray(String s) {
        char[] chars = new char[s.length()];
        Native.spill(s, chars, 0);
        return chars;
    }

    public static boolean equals(String s, Object other) {
        return other instanceof String && Native.same(s, (String) other);
    }

    public static int hashCode(String s) {
        int hash = 0;
        for (int i = 0; i < s.length(); i++) {
            hash = 31 * hash + Native.at(s, i);
        }
        Native.hashed(s, hash);
        return hash;
    }

    public static int compareTo(String s, Object other) {
        return compareTo(s, (String) other);
    }

    public static int compareTo(String s, String other) {
        int shared = Math.min(s.length(), other.length());
        for (int i = 0; i < shared; i++) {
            if (Native.at(s, i) != Native.at(other, i)) {
                return Native.at(s, i) - Native.at(other, i);
            }
        }
        return s.length() - other.length();
    }

    public static boolean startsWith(String s, String prefix, int at) {
        return at >= 0 && at <= s.length() - prefix.length() && Native.same(Native.part(s, at, prefix.length()), prefix);
    }

    public static boolean startsWith(String s, String prefix) {
        return startsWith(s, prefix, 0);
    }

    public static boolean endsWith(String s, String suffix) {
        return startsWith(s, suffix, s.length() - suffix.length());
    }

    public static int indexOf(String s, int codePoint) {
        return indexOf(s, codePoint, 0);
    }

    public static int indexOf(String s, int codePoint, int from) {
        if (Character.isSupplementaryCodePoint(codePoint)) {
            return indexOf(s, Text.ofCodePoint(codePoint), from);
        }
        for (int i = Math.max(from, 0); i < s.length(); i++) {
            if (Native.at(s, i) == codePoint) {
                return i;
            }
        }
        return -1;
    }

    public static int indexOf(String s, String part) {
        return indexOf(s, part, 0);
    }

    public static int indexOf(String s, String part, int from) {
        int last = s.length() - part.length();
        for (int i = Math.min(Math.max(from, 0), s.length()); i <= last; i++) {
            if (Native.same(Native.part(s, i, part.length()), part)) {
                return i;
            }
        }
        return -1;
    }

    public static int lastIndexOf(String s, int codePoint) {
        return lastIndexOf(s, codePoint, s.length() - 1);
    }

    public static int lastIndexOf(String s, int codePoint, int from) {
        if (Character.isSupplementaryCodePoint(codePoint)) {
            return lastIndexOf(s, Text.ofCodePoint(codePoint), from);
        }
        for (int i = Math.min(from, s.length() - 1); i >= 0; i--) {
            if (Native.at(s, i) == codePoint) {
                return i;
            }
        }
        return -1;
    }

    public static int lastIndexOf(String s, String part) {
        return lastIndexOf(s, part, s.length());
    }

    public static int lastIndexOf(String s, String part, int from) {
        for (int i = Math.min(from, s.length() - part.length()); i >= 0; i--) {
            if (Native.same(Native.part(s, i, part.length()), part)) {
                return i;
            }
        }
        return -1;
    }

    public static boolean contains(String s, CharSequence part) {
        return indexOf(s, part.toString(), 0) >= 0;
    }

    public static String substring(String s, int from) {
        return substring(s, from, s.length());
    }

    public static String substring(String s, int from, int to) {
        Text.checkRange("String.substring", from, to, s.length());
        return to - from == s.length() ? s : Text.result("String.substring", Native.part(s, from, to - from));
    }

    public static CharSequence subSequence(String s, int from, int to) {
        return substring(s, from, to);
    }

    public static String concat(String s, String other) {
        return other.length() == 0 ? s : Native.fresh(Native.join(s, other));
    }

    public static String repeat(String s, int count) {
        if (count < 0) {
            throw new IllegalArgumentException(Native.message("count", count, 0, 0));
        }
        String all = "";
        for (int i = 0; i < count && s.length() > 0; i++) {
            all = Native.join(all, s);
        }
        return count == 1 ? s : all.length() == 0 ? "" : Native.fresh(all);
    }

    public static String replace(String s, char old, char replacement) {
        String all = "";
        for (int i = 0; i < s.length(); i++) {
            all = Native.join(all, Text.of(Native.at(s, i) == old ? replacement : Native.at(s, i)));
        }
        return Native.same(all, s) ? s : Text.result("String.replace", all);
    }

    public static String trim(String s) {
        int from = 0;
        int to = s.length();
        while (from < to && Native.at(s, from) <= ' ') {
            from++;
        }
        while (from < to && Native.at(s, to - 1) <= ' ') {
            to--;
        }
        return substring(s, from, to);
    }

    public static boolean isBlank(String s) {
        for (int i = 0; i < s.length(); i++) {
            if (!Character.isWhitespace(Native.at(s, i))) {
                return false;
            }
        }
        return true;
    }

    public static String strip(String s) {
        return Native.orEmptyLiteral(stripTrailing(stripLeading(s)), "String.strip");
    }

    public static String stripLeading(String s) {
        int from = 0;
        while (from < s.length() && Character.isWhitespace(Native.at(s, from))) {
            from++;
        }
        return Native.orEmptyLiteral(substring(s, from), "String.stripLeading");
    }

    public static String stripTrailing(String s) {
        int to = s.length();
        while (to > 0 && Character.isWhitespace(Native.at(s, to - 1))) {
            to--;
        }
        return Native.orEmptyLiteral(substring(s, 0, to), "String.stripTrailing");
    }

    public static void getChars(String s, int from, int to, char[] chars, int at) {
        Text.checkRange("String.getChars", from, to, s.length());
        Text.checkRange("String.getChars", at, at + (to - from), chars.length);
        Native.spill(Native.part(s, from, to - from), chars, at);
    }

    public static boolean equalsIgnoreCase(String s, String other) {
        if (other == null || other.length() != s.length()) {
            return false;
        }
        for (int i = 0; i < s.length(); i++) {
            char a = Native.at(s, i);
            char b = Native.at(other, i);
            if (Character.isSurrogate(a) || Character.isSurrogate(b)) { // releases differ on these
                return Native.matchesIgnoringCase(s, other);
            }
            if (a != b && fold(a) != fold(b)) {
                return false;
            }
        }
        return true;
    }

    private static int fold(int c) {
        return Character.toLowerCase(Character.toUpperCase(c));
    }

    public static String replace(String s, CharSequence target, CharSequence replacement) {
        String old = target.toString();
        String substitute = Text.present(replacement.toString());
        String all = "";
        boolean found = false;
        for (int i = 0; i <= s.length(); ) {
            boolean matches = startsWith(s, old, i);
            if (matches) {
                all = Native.join(all, substitute);
                found = true;
            }
            if (matches && old.length() > 0) {
                i += old.length();
            } else {
                all = Native.join(all, Native.part(s, i, Math.min(1, s.length() - i)));
                i++;
            }
        }
        return found ? Text.result("String.replace", all) : s;
    }

    public static String join(CharSequence delimiter, Iterable<CharSequence> parts) {
        String between = Text.present(delimiter.toString());
        String all = "";
        boolean first = true;
        for (CharSequence part : parts) {
            all = Native.join(first ? all : Native.join(all, between), Text.ofSequence(part));
            first = false;
        }
        return Text.result("String.join", all);
    }

    public static String join(CharSequence delimiter, CharSequence[] parts) {
        String between = Text.present(delimiter.toString());
        String all = "";
        for (int i = 0; i < parts.length; i++) {
            all = Native.join(Native.join(all, i == 0 ? "" : between), Text.present(String.valueOf(parts[i])));
        }
        return Text.result("String.join", all);
    }
}
