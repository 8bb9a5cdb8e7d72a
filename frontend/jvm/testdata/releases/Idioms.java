/** Compiled for Java 8 and for 17, only the methods whose names start with "differs" are not plainly the same. */
final class Idioms {
    private int count;
    private static String prefix;

    private Idioms(int count) { this.count = count; }

    private int twice(int n) { return 2 * n; }

    static String constants(String s, byte b, long n) { return "" + s + '-' + 7 + b + "x" + n; }
    static String nested(String s, boolean loud) { return "<" + (loud ? s + "!" : "") + ">"; }
    static String object(Object o, int n) { return "o=" + o + n; }

    // Java 8 calls toString before the field is read, and 17 after.
    String differsInOrder(Object o) { return "" + o + count; }

    static final class Inner {
        int read(Idioms outer) { return outer.twice(outer.count); }
        void write(Idioms outer) { outer.count = 3; prefix = "p"; }
        Idioms make() { return new Idioms(1); }
        int differsInKeeping(Idioms outer) { return outer.count++; }
    }
}
