import java.util.*;
import java.util.function.IntBinaryOperator;

/** Static fields and their initialisers. */
final class Tables {
    record Point(int x, int y) {}
    private static final class Lazy { private static final long[] POWERS = {1, 10, 100, SQUARES[3]}; }

    private static final int[] SQUARES = new int[16];
    private static final int[] CRC = crc();
    private static final byte[][] GRID = {{1, 2}, {}, null, {-3}};
    private static final String[] NAMES = {"zero", "one" + SQUARES.length, null};
    private static final char[] HEX = "0123456789abcdef".toCharArray();
    private static final boolean[] FLAGS = {true, false};
    private static final IntBinaryOperator[] OPERATORS = {(a, b) -> a + b, Math::max};
    private static final Integer BIG = 1000;
    private static final double ROOT = Math.sqrt(2) / 2;
    private static final int[] SCRATCH = new int[2];
    private static int limit = 7;
    static final Point ORIGIN = new Point(3, 4);
    static int counter;

    private static final Map<String, Integer> CODES = new HashMap<>();
    private static final Set<Integer> PRIMES = Collections.unmodifiableSet(new TreeSet<>(Arrays.asList(2, 3, 5)));
    private static final Comparator<Point> ORDER = Comparator.comparingInt(Point::x).thenComparingInt(Point::y).reversed();

    static { fill(); CODES.put("a", 1); CODES.put("", 2); }

    private static void fill() { for (int i = 0; i < SQUARES.length; i++) SQUARES[i] = i * i; }
    private static int[] crc() {
        int[] table = new int[256];
        for (int n = 0; n < 256; n++) { int c = n; for (int k = 0; k < 8; k++) c = (c & 1) != 0 ? 0xEDB88320 ^ c >>> 1 : c >>> 1; table[n] = c; }
        return table;
    }

    static int square(int i) { return SQUARES[i] + limit; }
    static int search(int n) { return java.util.Arrays.binarySearch(SQUARES, n); }
    static int checksum(byte[] data) { int c = -1; for (byte b : data) c = CRC[(c ^ b) & 255] ^ c >>> 8; return ~c; }
    static int cell(int i, int j) { return GRID[i][j]; }
    static String name(int i) { return NAMES[i] + HEX[i] + FLAGS[i & 1]; }
    static long power(int i) { return Lazy.POWERS[i]; }
    static int operate(int i, int a, int b) { return OPERATORS[i].applyAsInt(a, b); }
    static int[] copy() { int[] c = SQUARES.clone(); c[0] = 9; return c; }
    static double constants(boolean b) { Point p = b ? ORIGIN : new Point(1, 2); return BIG + ROOT * p.x(); }
    static int code(String s, int n) { return CODES.getOrDefault(s, 0) + (PRIMES.contains(n) ? 10 : 0); }
    static int order(Point a, Point b) { return ORDER.compare(a, b); }
    static int scratch(int n) { SCRATCH[0] = n; SCRATCH[1] = 2; return SCRATCH[0] * SCRATCH[1]; }
    static int count(int n) { return counter += n; }
}
