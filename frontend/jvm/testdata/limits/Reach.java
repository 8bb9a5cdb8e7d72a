import java.io.File;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** Code that leaves the analysed code in different ways. */
final class Reach {
    static final class Noisy { static { new File("unused").exists(); } static int twice(int x) { return 2 * x; } }
    static final class Loud { @Override public String toString() { return new File("unused").getAbsolutePath(); } }
    static final class Hooked extends Error { static int made; @Override public Throwable fillInStackTrace() { made++; return this; } }

    static int computes(int x) { return Math.abs(x) + Integer.bitCount(x); }
    static int callsBack(IntSupplier s) { return s.getAsInt(); }
    static void prints(int x) { System.out.println(x); }
    static int splits(String s) { return s.split(",").length; }
    static native int foreign();
    static long clock() { return System.nanoTime(); }
    static int streams(int n) { return IntStream.range(0, n).map(x -> x * x).sum(); }
    static long streamsToFile(int n) { return IntStream.range(0, n).filter(x -> new File("unused").exists()).count(); }
    static String formats() { return String.format("%s", new Loud()); }
    static int usesNoisy(int x) { return Noisy.twice(x); }
    static void hooks() { throw new Hooked(); }

    static int seen;
    static final class Meddling { static { seen = 7; } static int zero() { return 0; } }
    static final class Broken { static final int N = Integer.parseInt("x"); static int zero() { return 0; } }
    static final class Careful { static int n; static { try { n = Integer.parseInt("x"); } catch (RuntimeException e) { n = 1; } } static int zero() { return 0; } }

    static int meddles() { return Meddling.zero(); }
}
