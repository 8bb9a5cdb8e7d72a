import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;

class Details {
    // s = "A": the string itself against its copy
    static boolean upperIdentityA(String s) { return s.toUpperCase() == s; }
    static boolean upperIdentityB(String s) { return new String(s).toUpperCase() == s; }

    // s = "ab": recent JDKs give the literal
    static boolean emptyLiteralA(String s) { return s.length() > 1 && s.substring(1, 1) == ""; }
    static boolean emptyLiteralB(String s) { s.length(); return false; }

    // x = NaN: its text is the literal
    static boolean nanLiteralA(double x) { return String.valueOf(x) == "NaN"; }
    static boolean nanLiteralB(double x) { return false; }

    private static boolean same(Object a, Object b) { return a == b; }

    // n = 128: two boxes
    static boolean identityInHelperA(int n) { return same(n, n); }
    static boolean identityInHelperB(int n) { return true; }

    // n = 128: the reference holds another box against the same
    static boolean identityInLibraryA(int n) { return new AtomicReference<Integer>(n).compareAndSet(n, 0); }
    static boolean identityInLibraryB(int n) { Integer box = n; return new AtomicReference<>(box).compareAndSet(box, 0); }

    // notify throws without the monitor
    static void monitorA(Object o) { synchronized (o) { o.notify(); } }
    static void monitorB(Object o) { o.notify(); }

    // 10 against 20
    static int capacityA() { return new StringBuilder(10).capacity(); }
    static int capacityB() { return new StringBuilder(20).capacity(); }

    // the old stream against the new
    static Object redirectedA(java.io.PrintStream p) { Object old = System.out; System.setOut(p); return old; }
    static Object redirectedB(java.io.PrintStream p) { System.setOut(p); return System.out; }

    // a = null: the program ends against an exception
    static int exitA(int[] a) { if (a == null) { System.exit(1); } return a.length; }
    static int exitB(int[] a) { return a.length; }

    private static String castMessage(Object o) { try { return "" + ((int[]) o).length; } catch (ClassCastException e) { return e.getMessage(); } }

    // the messages name two classes
    static String castMessageA() { return castMessage("s"); }
    static String castMessageB() { return castMessage(1); }

    // the two classes word their messages differently
    static String rangeMessageA() { try { return "" + "".charAt(1); } catch (RuntimeException e) { return e.getMessage(); } }
    static String rangeMessageB() { try { return "" + new StringBuilder().charAt(1); } catch (RuntimeException e) { return e.getMessage(); } }

    // the older builder holds "0" against "1"
    static String olderBuilderA() {
        StringBuilder older = null, newer = null;
        for (int i = 0; i < 2; i++) {
            older = newer;
            newer = new StringBuilder();
            newer.append(i);
        }
        return older.toString();
    }
    static String olderBuilderB() { return String.valueOf(1); }

    // the two names are of one builder: "ab" against "a"
    static String builderRenamedA() { StringBuilder a = new StringBuilder("a"), b = a.append(""); b.append('b'); return a.toString(); }
    static String builderRenamedB() { return "a"; }

    // the builder keeps its text past the exception: "a" against ""
    static String builderAfterThrowA() { StringBuilder b = new StringBuilder(); try { b.append('a').insert(5, 'b'); } catch (RuntimeException e) { } return b.toString(); }
    static String builderAfterThrowB() { return ""; }

    // b is a String[] and a holds an Integer: an ArrayStoreException against none
    static void otherArrayA(Object[] a, Object[] b) { Object x = a[0], y = b[0]; b[0] = x; b[0] = y; }
    static void otherArrayB(Object[] a, Object[] b) { Object x = a[0], y = b[0]; }

    static class Open { int n; }
    static class Narrow extends Open { }

    private static Object erased(Object o) { return o; }

    // o is a plain Open: the cast fails
    static int narrowerCastA(Open o) { return ((Narrow) erased(o)).n; }
    static int narrowerCastB(Open o) { return ((Open) erased(o)).n; }

    static final class Late {
        final int n;

        Late(IntSupplier f) { n = f.getAsInt(); }
    }

    // f gives 1: a final field is assigned after an outside call
    static int finalAfterCallA(IntSupplier f) { return new Late(f).n; }
    static int finalAfterCallB(IntSupplier f) { f.getAsInt(); return 0; }
}
