import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;

/** Each method whose name ends in A behaves as the one that ends in B. */
final class Alike {
    record Pair(int a, int b) {}

    static int finalFieldA(Pair p, IntUnaryOperator f) { return f.applyAsInt(p.a()) + p.a(); }
    static int finalFieldB(Pair p, IntUnaryOperator f) { int a = p.a(); return f.applyAsInt(a) + a; }

    static void localBuilderA(String s, int n) { System.out.println(s + ":" + n); }
    static void localBuilderB(String s, int n) { StringBuilder b = new StringBuilder(); b.append(s).append(':').append(n); System.out.println(b.toString()); }

    static String appendedObjectA(Object o, int n) { return "a" + o + n; }
    static String appendedObjectB(Object o, int n) { return new StringBuilder().append("a").append(o).append(n).toString(); }

    static void spareStringA(Consumer<String> c, String s) { c.accept("a" + s + "b"); }
    static void spareStringB(Consumer<String> c, String s) { String t = "a" + s; c.accept(t + "b"); }

    static void spareBoxA(Consumer<Integer> c, int n) { c.accept(n + n); }
    static void spareBoxB(Consumer<Integer> c, int n) { Integer k = n; c.accept(k * 2); }

    static void swapA(Object[] a, int i, int j) { Object x = a[i]; a[i] = a[j]; a[j] = x; }
    static void swapB(Object[] a, int i, int j) { Object x = a[i], y = a[j]; if (i != j) { a[j] = x; a[i] = y; } }

    static boolean finalClassA(UUID u, UUID v) { return Objects.equals(u, v); }
    static boolean finalClassB(UUID u, UUID v) { return u == v || u != null && u.equals(v); }

    static int afterExitA(int n) { try { System.exit(n); return 1; } finally { System.out.println(); } }
    static int afterExitB(int n) { System.exit(n); return 2; }

    static synchronized void sameMonitorsA(Object o, int n) throws InterruptedException { synchronized (o) { o.wait(n + n); } }
    static synchronized void sameMonitorsB(Object o, int n) throws InterruptedException { synchronized (o) { o.wait(2 * n); } }


    static final class Old { static long count(List<String> l) { return l.stream().filter(s -> s.isEmpty()).count(); } }
    static final class New { static long count(List<String> l) { return l.stream().filter(s -> s.isEmpty()).count(); } }

    static long movedLambdaA(List<String> l) { return Old.count(l); }
    static long movedLambdaB(List<String> l) { return New.count(l); }

    static final class Noisy { static { System.out.println(); } static int twice(int n) { return 2 * n; } }

    static int sameFirstUseA(int n) { return Noisy.twice(n) + 2; }
    static int sameFirstUseB(int n) { return Noisy.twice(n + 1); }

    static class Open { int n; }

    static int genericOrderA(Open a, Open b) { return Comparator.<Open>comparingInt(x -> x.n).compare(a, b); }
    static int genericOrderB(Open a, Open b) { return Integer.compare(a.n, b.n); }

    private static <T> T pick(boolean first, T a, T b) { return first ? a : b; }

    static int genericResultA(boolean first, List<String> a, List<String> b) { return pick(first, a, b).size(); }
    static int genericResultB(boolean first, List<String> a, List<String> b) { return (first ? a : b).size(); }

    static Object box(int n) { return n; }

    private static int hash(Object o) { return o == null ? 0 : o.hashCode(); }

    static int hashOfFinal(UUID u) { return hash(u); }
}
