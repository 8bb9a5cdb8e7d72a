import java.util.Arrays;

final class Shelf {
    static boolean hasA(int[] a, int x) {
        boolean found = false;
        for (int v : a) found |= v == x;
        return found;
    }

    static boolean hasB(int[] a, int x) {
        int i = 0;
        while (i < a.length && a[i] != x) i++;
        return i < a.length;
    }

    static int[] growA(int[] a) {
        int[] b = new int[a.length + 1];
        for (int i = 0; i < a.length; i++) b[i] = a[i];
        return b;
    }

    static int[] growB(int[] a) { return Arrays.copyOf(a, a.length + 1); }

    static boolean sameA(int[] a, int[] b) {
        if (a.length != b.length) return false;
        for (int i = 0; i < a.length; i++) if (a[i] != b[i]) return false;
        return true;
    }

    static boolean sameB(int[] a, int[] b) { return Arrays.equals(a, b); }

    static String stripA(String s) {
        String out = "";
        for (int i = 0; i < s.length(); i++) if (s.charAt(i) != '-') out += s.charAt(i);
        return out;
    }

    static String stripB(String s) {
        StringBuilder out = new StringBuilder();
        for (char c : s.toCharArray()) if (c != '-') out.append(c);
        return out.toString();
    }

    static long traceA(int[][] m) {
        long t = 0;
        for (int i = 0; i < m.length; i++) for (int j = 0; j < m[i].length; j++) if (i == j) t += m[i][j];
        return t;
    }

    static long traceB(int[][] m) {
        long t = 0;
        for (int i = 0; i < m.length; i++) if (i < m[i].length) t += m[i][i];
        return t;
    }

    static int gcdA(int a, int b) { return b == 0 ? a : gcdA(b, a % b); }

    static int gcdB(int a, int b) {
        while (b != 0) {
            int t = b;
            b = a % b;
            a = t;
        }
        return a;
    }

    static int[] squaresA(int n) {
        int[] out = new int[n];
        for (int i = 0; i < n; i++) out[i] = i * i;
        return out;
    }

    static int[] squaresB(int n) {
        int[] out = new int[n];
        for (int i = 0, square = 0; i < n; square += 2 * i + 1, i++) out[i] = square;
        return out;
    }
}
