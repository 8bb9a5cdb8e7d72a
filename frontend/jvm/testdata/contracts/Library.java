import java.math.*;
import java.util.*;
import java.util.function.*;
import java.util.regex.Pattern;
import java.util.stream.*;

/** Pure calls, streams and function objects. Each method xA is like xB, and unlike xMiss. */
final class Library {
    static boolean lowerA(String s) { return s.toLowerCase(Locale.ROOT).equals("yes") || s.toLowerCase(Locale.ROOT).equals("on"); }
    static boolean lowerB(String s) { String t = s.toLowerCase(Locale.ROOT); return t.equals("on") || t.equals("yes"); }
    static boolean lowerUnproved(String s) { String t = s.toLowerCase(); return t.equals("on") || t.equals("yes"); }

    static BigInteger squareA(BigInteger a, BigInteger b) { return a.add(b).multiply(a.add(b)); }
    static BigInteger squareB(BigInteger a, BigInteger b) { BigInteger s = a.add(b); return s.multiply(s); }
    static BigInteger squareUnproved(BigInteger a, BigInteger b) { a.divide(b); BigInteger s = a.add(b); return s.multiply(s); }

    static boolean copyA(long n) { return BigInteger.valueOf(n) == BigInteger.valueOf(n); }
    static boolean copyMiss(long n) { return true; }

    private static final Pattern COMMA = Pattern.compile(",");
    static int fieldsA(String s) { return Pattern.compile(",").split(s).length; }
    static int fieldsB(String s) { return COMMA.split(s).length; }
    static int fieldsMiss(String s) { return COMMA.split(s, -1).length; }

    static String formatA(String a, int n) { return a + ":" + n + "%"; }
    static String formatB(String a, int n) { return String.format("%s:%s%%", a, n); }
    static String rootA(int n) { return "#" + n; }
    static String rootB(int n) { return String.format(Locale.ROOT, "#%d", n); }
    static String formatMiss(String a, int n) { return String.format("%s:%2s%%", a, n); }
    static String formatUnproved(String a, int n) { return String.format("%s:%d%%", a, n); }

    static int hashA(String s, int n) { return 31 * (31 + (s == null ? 0 : s.hashCode())) + n; }
    static int hashB(String s, int n) { return Objects.hash(s, n); }
    static int hashMiss(String s, int n) { return Objects.hash(n, s); }

    static String bufferA(String s, int n) { return s + n; }
    static String bufferB(String s, int n) { return new StringBuffer().append(s).append(n).toString(); }

    static List<String> capacityA(String x, int n) { List<String> l = new ArrayList<>(); l.add(x); return l; }
    static List<String> capacityB(String x, int n) { List<String> l = new ArrayList<>(2); l.add(x); return l; }
    static List<String> capacityMiss(String x, int n) { List<String> l = new ArrayList<>(n & 0x8000000f); l.add(x); return l; }

    static int evensA(int[] a) { int s = 0; for (int x : a) if (x % 2 == 0) s += x; return s; }
    static int evensB(int[] a) { return Arrays.stream(a).filter(x -> x % 2 == 0).sum(); }
    static int evensMiss(int[] a) { return Arrays.stream(a).filter(x -> x % 2 != 1).sum(); }

    static List<String> keepA(List<String> l) { List<String> out = new ArrayList<>(); for (String s : l) if (!s.isEmpty()) out.add(s); return out; }
    static List<String> keepB(List<String> l) { return l.stream().filter(s -> !s.isEmpty()).collect(Collectors.toList()); }

    // Counting does not run the stages of a stream whose size is known, and a stream can be run only once.
    static long countA(int[] a) { for (int x : a) { int unused = 1 / x; } return a.length; }
    static long countMiss(int[] a) { return Arrays.stream(a).map(x -> 1 / x).count(); }
    static int reuseA(int[] a) { int s = 0; for (int i = 0; i < 2; i++) s += Arrays.stream(a).sum(); return s; }
    static int reuseMiss(int[] a) { IntStream all = Arrays.stream(a); int s = 0; for (int i = 0; i < 2; i++) s += all.sum(); return s; }

    static IntUnaryOperator adderA(int k) { return new IntUnaryOperator() { public int applyAsInt(int x) { return x + k + k; } }; }
    static IntUnaryOperator adderB(int k) { return x -> x + 2 * k; }
    static IntUnaryOperator adderUnproved(int k) { return x -> x + k; }

    static int count;
    static IntSupplier lateA() { return () -> count; }
    static IntSupplier lateUnproved() { int now = count; return () -> now; }
}
