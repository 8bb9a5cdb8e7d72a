import java.util.ArrayList;
import java.util.List;

class Twins {
    private static final Runnable IDLE = () -> { };
    private static final Runnable DONE = () -> { };

    static boolean constants() { return IDLE == DONE; }

    static boolean compared() {
        Runnable first = () -> { };
        Runnable second = () -> { };
        return first == second;
    }

    static boolean removed() {
        List<Runnable> listeners = new ArrayList<>();
        listeners.add(Twins::always);
        return listeners.remove((Runnable) Twins::always);
    }

    static boolean always() { return true; }

    static void missingFromNull() { throw new EnumConstantNotPresentException(null, "A"); }
    static void missing() { throw new EnumConstantNotPresentException(Thread.State.class, "A"); }

    static boolean belowUnsigned(int i, int n) { return Integer.compareUnsigned(i, n) < 0; }
    static boolean belowSigned(int i, int n) { return i < n; }

    static boolean hasLowestBit(int x) { return x == 0 || Integer.lowestOneBit(x) > 0; }
}
