/** Every arithmetic, conversion, comparison and stack instruction. */
final class Numbers {
    static int ints(int a, int b) { return (a + b) * (a - b) ^ -a | a >> b & a >>> b + 1 << b; }
    static int quotient(int a, int b) { return a / b + a % b; }
    static long longs(long a, long b, int n) { return (a + b) * (a - b) ^ -a | a >> n & a >>> n + 1 << b; }
    static long quotient(long a, long b) { return a / b - a % b; }
    static float floats(float a, float b) { return -(a + b) * (a - b) / b + 2f; }
    static double doubles(double a, double b) { return -(a + b) * (a - b) / b + 1.0; }
    static float remainder(float a, float b) { return a % b; }
    static double remainder(double a, double b) { return a % b; }
    static long[] fromDouble(double x) { return new long[] {(int) x, (long) x, (byte) x, (char) x, (short) x}; }
    static long[] fromFloat(float x) { return new long[] {(int) x, (long) x}; }
    static double[] toFloats(int i, long l, double d) { return new double[] {(float) i, i, (float) l, l, (float) d, (int) l}; }
    static boolean[] order(int a, int b) { return new boolean[] {a < b, a <= b, a > b, a >= b, a == b, a != b, a < 0, a <= 0, a > 0, a >= 0}; }
    static boolean[] order(long a, long b) { return new boolean[] {a < b, a <= b, a > b, a >= b, a == b, a != b}; }
    static boolean[] order(float a, float b) { return new boolean[] {a < b, a <= b, a > b, a >= b, a == b, a != b, !(a < b), !(a >= b)}; }
    static boolean[] order(double a, double b) { return new boolean[] {a < b, a <= b, a > b, a >= b, a == b, a != b, !(a > b), !(a <= b)}; }
    static boolean logic(boolean a, boolean b, boolean c) { a ^= b; c &= !a; return a & b | c ^ (a == c); }
    static int narrow(byte b, char c, short s) { b += c; c -= s; s *= b; b >>>= 1; c++; return b + c + s; }
    static int sideEffects(int i) { int j = i++ + ++i * i--; i += 1000; i -= 40000; return i = j + (j = i) + j; }
    static long elements(long[] a, int[] b, int i) { return a[i]++ + (a[0] = b[i] += b[0]--) + (a[i] *= 3); }
    static double everyArray(boolean[] z, byte[] b, char[] c, short[] s, float[] f, double[] d) {
        z[0] ^= true; b[0] += 200; c[0] -= 9; s[0] <<= 9; f[0] /= 3; d[0] -= f[0];
        return (z[0] ? b[0] : c[0]) + s[0] + d[0];
    }
    static int dense(int k) { switch (k) { case -1: k += 3; case 0: k *= 2; break; case 1: case 2: return 7; case 4: default: k--; } return k; }
    static int sparse(char k) { switch (k) { case 'a': case 0: return 1; case 1000: return 2; case 65535: return 3; default: return k; } }
    static int labelled(int n, int m) {
        int total = 0;
        outer:
        for (int i = 0; i < (n & 15); i++) {
            int j = 0;
            do {
                if (j == m) continue outer;
                if (i * j > 20) break outer;
                total += j;
            } while (++j < i);
        }
        return total;
    }
    static int lengths(int[] a, int[] b) { int n = a.length, total = 0; for (int v : b) { int m = a.length; a = b; total += n * m + v; } return total; }
    static int[][][] cube(byte a, byte b, byte c) { return new int[a % 4][b % 4][c % 4]; }
    static String[][][] ragged(byte a, byte b) { return new String[a % 4][b % 4][]; }
}
