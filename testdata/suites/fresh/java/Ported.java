final class Ported {
    static int fletcher(byte[] data) {
        int low = 0;
        int high = 0;
        for (byte b : data) {
            low = (low + (b & 0xff)) % 255;
            high = (high + low) % 255;
        }
        return high << 8 | low;
    }

    static long xorshift(long x) {
        x ^= x << 13;
        x ^= x >>> 7;
        return x ^ x << 17;
    }

    static boolean hasFlag(long flags, int bit) {
        return (flags & (1 << bit)) != 0;
    }

    static int lowerBound(int[] sorted, int key) {
        int lo = 0;
        int hi = sorted.length;
        while (lo < hi) {
            int mid = (lo + hi) >>> 1;
            if (sorted[mid] < key) {
                lo = mid + 1;
            } else {
                hi = mid;
            }
        }
        return lo;
    }
}
