/** Compiled for Java 8 and for 17, these methods are plainly the same. */
final class Idioms {
    private int count, limit;
    private static String prefix;

    private Idioms(int count) { this.count = count; }

    private int twice(int n) { return 2 * n; }

    static String constants(String s, byte b, long n) { return "" + s + '-' + 7 + b + "x" + n; }
    static String nested(String s, boolean loud) { return "<" + (loud ? s + "!" : "") + ">"; }

    static final class Inner {
        int read(Idioms outer) { return outer.twice(outer.count); }
        void write(Idioms outer) { outer.count = 3; prefix = "p"; }
        Idioms make() { return new Idioms(1); }
    }
}
