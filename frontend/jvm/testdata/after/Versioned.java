import java.util.function.IntSupplier;
import java.util.regex.Pattern;

final class Versioned {
    static final class Table { private static final int[] T = {2}; static int sum(int[] a) { return a[0]; } static int get() { return sum(T); } }
    static final class Unknown { private static final Pattern P = Pattern.compile("2"); static Pattern get() { return P; } }
    static final class Opaque { private static final StringBuffer B = new StringBuffer("2"); static StringBuffer get() { return B; } }

    static int helper() { return 2; }
    static int caller() { return helper(); }
    static IntSupplier lambda() { return () -> helper(); }
    static int same(int renamed) { return renamed + 1; }
}
