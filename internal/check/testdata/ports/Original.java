final class Original {
    private static final byte[] TABLE = {-1, 2, -3, 4};

    static int sum(byte[] data) { int s = 0; for (byte b : data) s = 31 * s + b; return s; }
    static void mask(byte[] data, byte key) { for (int i = 0; i < data.length; i++) data[i] ^= key; }
    static byte[] head(byte[] data) { byte[] out = new byte[2]; System.arraycopy(data, 0, out, 0, 2); return out; }
    static int lookUp(byte[] data) { return TABLE[data[0] & 3]; }

    static String answer(String s) { return s.isEmpty() ? "none" : s.equals("é") ? "accent" : s; }
    static int hash(String s) { int h = 0; for (int i = 0; i < s.length(); i++) h = 31 * h + s.charAt(i); return h; }
    static int length(String s) { return s.length(); }

    static final class Span {
        int start, end;
        String label;
        int[] marks;

        Span shift(int by) { start += by; end += by; return this; }
        Span widened() { Span s = new Span(); s.start = start - 1; s.end = end + 1; s.label = label; s.marks = new int[] {end}; return s; }
        int width() { return end - start; }
    }
}

final class Old {
    int count;
    final int[] slots = new int[4];

    int add(int n) { count = count + n; slots[0] = count; return count; }
    boolean same(Old other) { return other != null && count == other.count; }
}

final class New {
    final int[] slots = new int[4];
    int count;

    int add(int n) { return slots[0] = count += n; }
    int addLate(int n) { slots[0] = count; return count += n; }
    boolean same(New other) { return other == this || other != null && other.count == count; }
}
