import java.util.*;
import java.util.function.IntConsumer;

/** In each class, get returns 1 after initialisation. Its name says whether that is sure to last. */
final class Constants {
    static final class FixedTable { private static final int[] T = {1}; static int get() { return T[0]; } }
    static final class FixedThoughRead { private static final int[] T = {1}; static int get() { return T[0]; } static int sum() { return Arrays.hashCode(T) + T.clone()[0] + Arrays.copyOf(T, 2)[0]; } }
    static final class FixedRows { private static final int[][] T = {{1}}; static int get() { return T[0][0]; } }
    static final class FixedScalar { private static int n = 1; static int get() { return n; } }
    static final class FixedByHelper { private static final int[] T = new int[1]; static { set(); } private static void set() { T[0] = 1; } static int get() { return T[0]; } }
    static final class FixedBesideUnknown { private static final int[] T = {1}; static final String S = System.getProperty("a"); static int get() { return T[0]; } }
    static final class FixedBeforeBranch { private static final int[] T = {1}; static int n; static { if (System.nanoTime() > 0) n = 1; } static int get() { return T[0]; } }
    static final class FixedLength { static final int[] T = {0}; static int get() { return T.length; } }
    static final class FixedField { final int n; FixedField(int n) { this.n = n; } static final FixedField ONE = new FixedField(1); static int get() { return ONE.n; } }
    static final class FixedList { private static final ArrayList<int[]> L = new ArrayList<>(); static { L.add(null); } static int get() { return L.size(); } }

    static final class LooseList { private static final ArrayList<int[]> L = new ArrayList<>(); static { L.add(null); } static int get() { return L.size(); } static void set() { L.clear(); } }
    static final class LooseElement { private static final int[] T = {1}; private static final List<int[]> L = new ArrayList<>(); static { L.add(T); } static int get() { return T[0]; } static int[] row() { return L.get(0); } }
    static final class LooseShared { static final int[] T = {1}; static int get() { return T[0]; } }
    static final class LooseWritten { private static final int[] T = {1}; static int get() { return T[0]; } static void set() { T[0]++; } }
    static final class LooseThroughLocal { private static final int[] T = {1}; static int get() { return T[0]; } static void set(boolean b, int[] a) { int[] t = b ? a : T; t[0] = 2; } }
    static final class LooseReturned { private static final int[] T = {1}; static int get() { return T[0]; } static int[] table() { return T; } }
    static final class LooseFilled { private static final int[] T = {1}; static int get() { return T[0]; } static void set() { Arrays.fill(T, 2); } }
    static final class LooseCopiedInto { private static final int[] T = {1}; static int get() { return T[0]; } static void set(int[] a) { System.arraycopy(a, 0, T, 0, 1); } }
    static final class LooseRow { private static final int[][] T = {{1}}; static int get() { return T[0][0]; } static int[] row() { return T[0]; } }
    static final class LooseClonedRows { private static final int[][] T = {{1}}; static int get() { return T[0][0]; } static int[][] rows() { return T.clone(); } }
    static final class LooseAlias { private static final int[] T = {1}; static final int[] U = T; static int get() { return T[0]; } }
    static final class LooseFromNest { private static final int[] T = {1}; static int get() { return T[0]; } class Inner { void set() { T[0] = 2; } } }
    static final class LooseInLambda { private static final int[] T = {1}; static final IntConsumer SET = x -> T[0] = x; static int get() { return T[0]; } }
    static final class LooseCaptured { private static final int[] T; static final IntConsumer SET; static { int[] t = {1}; T = t; SET = x -> t[0] = x; } static int get() { return T[0]; } }
    static final class LooseSharedHelper { private static final int[] T = new int[1]; static { set(); } private static void set() { T[0]++; } static void again() { set(); } static int get() { return T[0]; } }
    static final class LooseScalar { private static int n = 1; static int get() { return n; } static void set() { n = 2; } }
    static final class LooseGivenAway { private static final byte[] T = {1}; static { new java.util.Random().nextBytes(T); } static int get() { return T[0]; } }
    static final class LooseAfterBranch { private static final int[] T = {1}; static { if (System.nanoTime() > 0) T[0] = 2; } static int get() { return T[0]; } }
    static final class LooseInHelper { private static int n = 1; static { set(); } private static void set() { if (System.nanoTime() > 0) n = 2; } static int get() { return n; } }
    static final class LooseInHandler { private static int n = 1; static { try { System.getProperty(""); } catch (RuntimeException e) { n = 2; } } static int get() { return n; } }
    static final class LooseUnknownIndex { private static final int[] T = {1, 1}; static { T[(int) System.nanoTime() & 1] = 2; } static int get() { return T[0]; } }
    static final class LooseProperty { private static final int N = Integer.getInteger("n", 1); static int get() { return N; } }
    static final class LooseField { int n = 1; static final LooseField ONE = new LooseField(); static int get() { return ONE.n; } }
}
