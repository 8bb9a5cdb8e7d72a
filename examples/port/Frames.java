/** The Java original. */
public class Frames {
    static int checksum(byte[] data) {
        int sum = 17;
        for (byte b : data) {
            sum = 31 * sum + (b & 0xFF);
        }
        return sum;
    }

    static int field(int[] header, int index) {
        return header[index] >>> 16;
    }

    static long flag(int bit) {
        return 1L << bit;
    }
}
