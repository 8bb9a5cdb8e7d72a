/** Exceptions, handlers and finally. */
final class Faults {
    static final class Coded extends RuntimeException {
        final int code;
        Coded(int code) { super("coded"); this.code = code; }
    }

    static final class Counted extends Exception {
        Counted(int[] count) { count[0]++; }
    }

    static final class Resource implements AutoCloseable {
        final int[] log;
        Resource(int[] log) { this.log = log; }
        @Override public void close() { log[0] = log[0] * 10 + 1; }
    }

    static int risky(int[] a, int i) {
        if (i == 3) throw new Coded(i + a.length);
        if (i == 4) throw new IllegalStateException("four " + i);
        return a[i] / i;
    }
    static int byClass(int[] a, int i) {
        try { return risky(a, i); }
        catch (ArithmeticException | NullPointerException e) { return -1; }
        catch (IndexOutOfBoundsException e) { return -2; }
    }
    static int payload(int[] a, int i) { try { return risky(a, i); } catch (Coded e) { return e.code; } }
    static String message(int i) { try { return "" + risky(new int[5], i); } catch (Coded | IllegalStateException | ArithmeticException e) { return e.getMessage(); } }
    static int cleanup(int[] a, int i, int[] log) {
        try { try { return risky(a, i); } finally { log[0]++; } }
        catch (RuntimeException e) { return log[0]; }
        finally { log[1] += 2; }
    }
    @SuppressWarnings("finally")
    static int overruled(int i) { for (int k = 0; k < 3; k++) { try { return 6 / (i - k); } finally { if (k < 2) continue; } } return -1; }
    static int rethrown(int[] a, int i) {
        try { try { return risky(a, i); } catch (Coded e) { throw e; } } catch (Coded e) { return e.code + 1; }
    }
    static boolean chained(int i) {
        try { try { return 1 / i > 0; } catch (ArithmeticException e) { throw new IllegalArgumentException("bad", e); } }
        catch (RuntimeException e) { return e.getCause() instanceof ArithmeticException && e.getCause().getCause() == null; }
    }
    static boolean distinct(int i) {
        RuntimeException first = null;
        for (int k = 0; k < 2; k++) { try { i /= i; } catch (ArithmeticException e) { if (first == e) return false; first = e; } }
        return true;
    }
    static int constructorRuns(int[] count) { try { throw new Counted(count); } catch (Counted e) { return count[0]; } }
    static int closes(int[] log, int i) { try (Resource r = new Resource(log)) { return 10 / i; } }
    static int locked(int[] lock, int i) { synchronized (lock) { return 10 / i; } }
    static void throwsNull(boolean b) { throw b ? null : new Coded(1); }
    static Object casts(int i) { Object o = i > 0 ? "s" : i < -2 ? new int[0] : null; return i % 2 == 0 ? (String) o : (int[]) o; }
    static Object[] covariant(int i) { Object[] a = i > 0 ? new String[1] : i < -1 ? new Number[1] : new Object[1]; a[0] = i % 2 == 0 ? "s" : (Object) i; return a; }
    static Object copies(int i) {
        Object from = i % 2 == 0 ? new Object[] {"a", 1} : new int[] {1, 2};
        Object to = i % 3 == 0 ? new String[2] : i % 3 == 1 ? new int[2] : new Object[2];
        System.arraycopy(from, 0, to, 0, i & 3);
        return to;
    }
    static void messages(int[] a, int i, String s, Long n) {
        if (i == 0) throw new IllegalArgumentException(String.format("%s %d %.2f%n", s, a.length, 1.5));
        if (i == 1) throw new IllegalStateException(new StringBuilder().append(s).append(a[1]).append(n).toString());
        if (i == 2) throw new ArrayIndexOutOfBoundsException(a[0]++);
        if (i == -1) throw new IllegalStateException(new StringBuilder(s).append(i).toString());
    }
    static int liveBuilder(int i) {
        StringBuilder b = new StringBuilder();
        try { throw new IllegalStateException(b.append(i).toString()); } catch (IllegalStateException e) { return b.length(); }
    }
    static int asserts(int i) { assert i > 0 : "positive"; return i; }
    static int[] negative(byte n) { return new int[n]; }
}
