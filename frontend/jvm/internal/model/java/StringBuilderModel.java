package pequod.model;

/** A StringBuilder holds its text as one immutable value. Its capacity is an unknown function of all that was done to it. */
final class StringBuilderModel {
    public static void init(StringBuilder b) {
        Field.text(b, "");
    }

    public static void init(StringBuilder b, int capacity) {
        if (capacity < 0) {
            throw new NegativeArraySizeException(Text.of(capacity));
        }
        init(b);
        Native.reserve(b, capacity);
    }

    public static void init(StringBuilder b, String s) {
        Field.text(b, Text.present(s));
    }

    private static String text(StringBuilder b) {
        return Native.intern(Field.text(b));
    }

    public static String toString(StringBuilder b) {
        return Text.result("StringBuilder.toString", text(b));
    }

    public static int length(StringBuilder b) {
        return text(b).length();
    }

    public static boolean isEmpty(StringBuilder b) {
        return length(b) == 0;
    }

    public static char charAt(StringBuilder b, int index) {
        Text.checkIndex("StringBuilder.charAt", index, length(b));
        return Native.at(text(b), index);
    }

    public static int indexOf(StringBuilder b, String part) {
        return text(b).indexOf(part);
    }

    public static String substring(StringBuilder b, int from) {
        return substring(b, from, length(b));
    }

    public static String substring(StringBuilder b, int from, int to) {
        Text.checkRange("StringBuilder.substring", from, to, length(b));
        return Text.result("StringBuilder.substring", Native.part(text(b), from, to - from));
    }

    private static StringBuilder add(StringBuilder b, String s) {
        Field.text(b, Native.join(text(b), s));
        return b;
    }

    public static StringBuilder append(StringBuilder b, boolean x) {
        return add(b, Text.of(x));
    }

    public static StringBuilder append(StringBuilder b, char c) {
        return add(b, Text.of(c));
    }

    public static StringBuilder append(StringBuilder b, int n) {
        return add(b, Text.of(n));
    }

    public static StringBuilder append(StringBuilder b, long n) {
        return add(b, Text.of(n));
    }

    public static StringBuilder append(StringBuilder b, float x) {
        return add(b, Text.of(x));
    }

    public static StringBuilder append(StringBuilder b, double x) {
        return add(b, Text.of(x));
    }

    public static StringBuilder append(StringBuilder b, String s) {
        return add(b, Text.of(s));
    }

    public static StringBuilder append(StringBuilder b, Object o) {
        return add(b, Text.of(o));
    }

    public static StringBuilder append(StringBuilder b, char[] chars) {
        return add(b, Native.view(chars, 0, chars.length));
    }

    public static StringBuilder append(StringBuilder b, char[] chars, int from, int count) {
        checkPart(from, from + count, chars.length);
        return add(b, Native.view(chars, from, count));
    }

    public static StringBuilder append(StringBuilder b, CharSequence s) {
        if (s == null || s instanceof String || s instanceof StringBuilder) {
            return add(b, Text.of(s));
        }
        return append(b, s, 0, s.length());
    }

    public static StringBuilder append(StringBuilder b, CharSequence s, int from, int to) {
        if (s == null) {
            return append(b, "null", from, to);
        }
        checkPart(from, to, s.length());
        if (s instanceof String) {
            return add(b, Native.part((String) s, from, to - from));
        }
        for (int i = from; i < to; i++) {
            append(b, s.charAt(i));
        }
        return b;
    }

    private static void checkPart(int from, int to, int length) {
        if (from < 0 || from > to || to > length) {
            throw new IndexOutOfBoundsException(Native.message("StringBuilder.checkPart", from, to, length));
        }
    }

    public static StringBuilder appendCodePoint(StringBuilder b, int codePoint) {
        return add(b, Text.ofCodePoint(codePoint));
    }

    private static StringBuilder splice(StringBuilder b, int from, int to, String middle) {
        Text.checkRange("StringBuilder.splice", from, to, length(b));
        Field.text(b, Text.splice(text(b), from, to, middle));
        return b;
    }

    public static StringBuilder insert(StringBuilder b, int at, char c) {
        return splice(b, at, at, Text.of(c));
    }

    public static StringBuilder insert(StringBuilder b, int at, int n) {
        return splice(b, at, at, Text.of(n));
    }

    public static StringBuilder insert(StringBuilder b, int at, long n) {
        return splice(b, at, at, Text.of(n));
    }

    public static StringBuilder insert(StringBuilder b, int at, String s) {
        return splice(b, at, at, Text.of(s));
    }

    public static StringBuilder delete(StringBuilder b, int from, int to) {
        return splice(b, from, Math.min(to, length(b)), "");
    }

    public static StringBuilder deleteCharAt(StringBuilder b, int index) {
        return splice(b, index, index + 1, "");
    }

    public static void setCharAt(StringBuilder b, int index, char c) {
        splice(b, index, index + 1, Text.of(c));
    }

    public static void setLength(StringBuilder b, int length) {
        Text.checkRange("StringBuilder.setLength", 0, length, Integer.MAX_VALUE);
        Field.text(b, Native.part(text(b), 0, length)); // zeros lie past the end
    }

    /** Keeps the halves of each surrogate pair in order. */
    public static StringBuilder reverse(StringBuilder b) {
        String text = text(b);
        String reversed = "";
        for (int i = 0; i < text.length(); ) {
            int size = Character.charCount(text.codePointAt(i));
            reversed = Native.join(Native.part(text, i, size), reversed);
            i += size;
        }
        Field.text(b, reversed);
        return b;
    }

    public static StringBuilder replace(StringBuilder b, int from, int to, String middle) {
        Text.checkRange("StringBuilder.replace", from, Math.min(to, length(b)), length(b));
        return splice(b, from, Math.min(to, length(b)), Text.present(middle));
    }

    public static int compareTo(StringBuilder b, Object other) {
        return text(b).compareTo(((StringBuilder) other).toString());
    }
}
