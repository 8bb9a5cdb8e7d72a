import java.util.*;
import java.util.stream.*;

/** What is easily overlooked. Each method xA is like xB, and unlike xMiss. */
final class Subtle {
    static final class Guarded {
        static final int MODE = mode();
        private static int mode() { try { parse(); return 2; } catch (RuntimeException e) { return 1; } }
        private static void parse() { new java.math.BigDecimal("x"); }
    }
    static final class Stored {
        static final int KIND = kind();
    }
    static int kind() { Number[] all = new Long[1]; try { all[0] = 1; return 2; } catch (ArrayStoreException e) { return 1; } }
    static int caughtInInitialiserA() { return 2; }
    static int caughtInInitialiserMiss() { return Guarded.MODE; }
    static int storeInInitialiserA() { return 2; }
    static int storeInInitialiserMiss() { return Stored.KIND; }

    static boolean has(Long p, Long q) { return Stream.of(p).distinct().anyMatch(x -> x == q); }
    static boolean calledBackA(long n) { Long p = n; return has(p, p); }
    static boolean calledBackUnproved(long n) { return has(n, n); }

    static int shortcutA(long n) { return 0; }
    static int shortcutMiss(long n) { return Objects.<Long>compare(n, n, (x, y) -> 1); }

    static boolean internA(int n) { return false; }
    static boolean internMiss(int n) { String t = "?" + n; return t.intern() == t; }
    static boolean internedA(String s, String t) { return s.intern() == t.intern(); }
    static boolean internedB(String s, String t) { s.length(); t.length(); return s.equals(t); }

    static int count;
    static int cleanUpA(int[] a, int i) { try { return a[i]; } finally { count = 0; } }
    static int cleanUpMiss(int[] a, int i) { int v = a[i]; count = 0; return v; }
    static void faultA(int[] a) { count++; a[0] = 1; }
    static void faultB(int[] a) { a[0] = 1; count++; }
    static void deliberateA(String s) { count++; if (s == null) throw new NullPointerException(); }
    static void deliberateMiss(String s) { if (s == null) throw new NullPointerException(); count++; }

    static final Object LOCK = new Object();
    static int lockedA() { synchronized (LOCK) { return count + count; } }
    static int lockedB() { int seen; synchronized (LOCK) { seen = count; } return 2 * seen; }
    static int lockedUnproved() { synchronized (LOCK) { } return count + count; }

    static void workA(Runnable r, Runnable s) { while (true) r.run(); }
    static void workMiss(Runnable r, Runnable s) { while (true) s.run(); }

    static int printA(int x) { count++; if (x == 1234) System.out.println("odd"); return x >> 1; }
    static int printB(int x) { if (x == 1234) System.out.println("odd"); count++; return x >> 1; }
    static int printMiss(int x) { count++; if (x == 1234) System.out.println("odd"); return x / 2; }
}
