final class Passes {
    static int lastByScan(int[] a, int x) {
        int last = -1;
        for (int i = 0; i < a.length; i++) {
            if (a[i] == x) last = i;
        }
        return last;
    }

    static int lastFromTheEnd(int[] a, int x) {
        for (int i = a.length - 1; i >= 0; i--) {
            if (a[i] == x) return i;
        }
        return -1;
    }

    static int lastButFirst(int[] a, int x) {
        for (int i = a.length - 1; i > 0; i--) {
            if (a[i] == x) return i;
        }
        return -1;
    }

    static int[] reversed(int[] a) {
        int[] out = new int[a.length];
        for (int i = 0; i < a.length; i++) out[a.length - 1 - i] = a[i];
        return out;
    }
}
