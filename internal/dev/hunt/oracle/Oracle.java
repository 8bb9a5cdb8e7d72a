import java.util.function.LongSupplier;

/** Sums up the outcomes of a method on every input of its shape, as oracle.go.txt does for Go. */
final class Oracle {
    interface Scalars { long call(byte a, byte b); }

    interface Slices { long call(byte[] s, byte[] t, byte a); }

    interface Cells { long call(Cell p, Cell q, byte a); }

    private final String name;
    private final boolean port;
    private long digest;

    /** The class of an exception counts, except in a port. */
    Oracle(String name, boolean port) {
        this.name = name;
        this.port = port;
    }

    void scalars(Scalars f) {
        for (int n = 0; n < 1 << 16; n++) {
            byte a = (byte) (n >> 8), b = (byte) n;
            run(() -> f.call(a, b));
        }
        show();
    }

    void slices(Slices f) {
        for (int n = 0; n < 1 << 10; n++) {
            for (int choice = 0; choice < 4 * 5; choice++) {
                byte[] s = array(choice % 4, n), t = choice / 4 == 4 ? s : array(choice / 4, n >> 4);
                byte a = digit(n, 4);
                if (run(() -> f.call(s, t, a))) {
                    addAll(s);
                    addAll(t);
                }
            }
        }
        show();
    }

    void cells(Cells f) {
        for (int n = 0; n < 1 << 10; n++) {
            for (int choice = 0; choice < 9; choice++) {
                Cell[] cells = {null, cell(n), cell(n >> 4)};
                Cell p = cells[choice / 3], q = cells[choice % 3];
                byte a = digit(n, 4);
                if (run(() -> f.call(p, q, a))) {
                    addAll(new byte[] {cells[1].x, cells[1].y, cells[2].x, cells[2].y});
                }
            }
        }
        show();
    }

    private static byte digit(int n, int i) {
        return (byte) ((n >> 2 * i & 3) - 2);
    }

    private static byte[] array(int length, int n) {
        return length == 3 ? null : java.util.Arrays.copyOf(new byte[] {digit(n, 0), digit(n, 1)}, length);
    }

    private static Cell cell(int n) {
        Cell c = new Cell();
        c.x = digit(n, 0);
        c.y = digit(n, 1);
        return c;
    }

    private boolean run(LongSupplier call) {
        try {
            long v = call.getAsLong();
            add(0);
            add(v);
            return true;
        } catch (RuntimeException e) {
            add(port ? -1 : e.getClass().getName().hashCode());
            return false;
        }
    }

    private void addAll(byte[] values) {
        for (int i = 0; values != null && i < values.length; i++) {
            add(values[i]);
        }
    }

    private void add(long v) {
        digest = (digest ^ v) * 0x9E3779B97F4A7C15L;
        digest ^= digest >>> 29;
    }

    private void show() {
        System.out.println(name + " " + Long.toUnsignedString(digest));
    }
}
