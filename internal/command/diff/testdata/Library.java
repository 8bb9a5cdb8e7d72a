// Two versions of each class. Between guillemets stand the old text, a bar, and the new.

// Only the JDK calls the override.
final class Label {
    public String toString() { return «"a"|"b"»; }

    public static String show() { «|int unused = 0;» return String.format("%s", new Label()); }
}

final class Tidied {
    public String toString() { «|int unused = 0;» return "a"; }

    public static String show() { «|int unused = 0;» return String.format("%s", new Tidied()); }
}

enum Colour { RED, GREEN«|, BLUE» }

// No value but null is a constant of both versions of the enum.
final class Lamp {
    Colour colour;

    public boolean isLit() { return colour != null && colour.ordinal() «==|!=» 0; }
}

final class Widened {
    private «int|long» count;

    public boolean isPositive() { return count > 0; }
}

final class Renamed {
    private int «count|size»;

    public int get() { return «count|size»; }
}

final class Retyped {
    private «int|long»[] items;

    public int length() { return items.length«| + 1»; }
}

// The field is a constant in the old version only.
final class Thawed {
    private static final Thawed ONE = new Thawed();
    private int n = 1;

    private static int read(Thawed t) { return t.n; }

    public static int get() { «|ONE.n = 2;» return read(ONE); }
}

// A private table shows in its readers, and its initialiser needs no verdict.
final class Squares {
    private static final int[] TABLE = {square(0), square(1), square(2)};
    private static final int[] REWRITTEN = «{1, 1}|ones()»;

    public static int square(int n) { return n «*|+» n; }

    «|private static int[] ones() { int[] a = new int[2]; a[0] = a[1] = 1; return a; }»

    public static int get(int i) { return TABLE[i]; }

    public static int one(int i) { return REWRITTEN[i]; }
}

final class Limits {
    static int most = «3|4»;

    public static int get() { return most; }
}

// The two methods swap places, and so their classes swap numbers.
final class Swapped {
    «static Object a() { return new Object() { public int hashCode() { return 1; } }; }|»
    static Object b() { return new Object() { public int hashCode() { return 2; } }; }
    «|static Object a() { return new Object() { public int hashCode() { return 1; } }; }»
}
