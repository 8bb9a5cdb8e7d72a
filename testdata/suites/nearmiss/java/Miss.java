import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;

public class Miss {
    static class Shape {
        int size;

        int sides() { return 0; }
    }

    static final class Square extends Shape {
        @Override
        int sides() { return 4; }
    }

    public static class Open {
        public int rank() { return 1; }
    }

    enum Mood {
        CALM;

        int level = 1;
    }

    static final int[] SHARED = {1};
    private static final int[] LEAKED = {1};
    private static int count = 1;

    static int[] leak() { return LEAKED; }

    static final class Neighbour {
        static void reset() { count = 0; }
    }

    // s is a Square: 4 against 0
    static int overriddenA(Shape s) { return s.sides(); }
    static int overriddenB(Shape s) { return s.size * 0; }

    // o is of a subclass that overrides rank: another number against 1
    static int openClassA(Open o) { return o.rank(); }
    static int openClassB(Open o) { o.getClass(); return 1; }

    // a and b are one Square: 2 against 1
    static int subtypeAliasA(Shape a, Square b) { a.size = 1; b.size = 2; return a.size; }
    static int subtypeAliasB(Shape a, Square b) { a.size = 1; b.size = 2; return 1; }

    // a and b are one String[]: null against "x"
    static Object covariantAliasA(Object[] a, String[] b) { b[0] = "x"; a[0] = null; return b[0]; }
    static Object covariantAliasB(Object[] a, String[] b) { b[0] = "x"; a[0] = null; return "x"; }

    // o is a itself: 2 against 1
    static int objectAliasA(int[] a, Object o) { a[0] = 1; ((int[]) o)[0] = 2; return a[0]; }
    static int objectAliasB(int[] a, Object o) { a[0] = 1; ((int[]) o)[0] = 2; return 1; }

    // a is an Integer[]: an ArrayStoreException against none
    static void storeCheckA(Object[] a) { Object old = a[0]; a[0] = "x"; a[0] = old; }
    static void storeCheckB(Object[] a) { a[0] = a[0]; }

    // any class of the package can clear it: 0 against 1
    static int sharedTableA() { return SHARED[0]; }
    static int sharedTableB() { return 1; }

    // after leak()[0] = 0: 0 against 1
    static int leakedTableA() { return LEAKED[0]; }
    static int leakedTableB() { return 1; }

    // after Neighbour.reset(): 0 against 1
    static int nestmateA() { return count; }
    static int nestmateB() { return 1; }

    // the field is not final: 0 against 1
    static int enumFieldA() { return Mood.CALM.level; }
    static int enumFieldB() { return 1; }

    // a = new String("x"): false against true
    static boolean literalIdentityA(String a) { return a == "x"; }
    static boolean literalIdentityB(String a) { return "x".equals(a); }

    // a = new Integer(1): false against true
    static boolean uncachedBoxA(Integer a) { return a == Integer.valueOf(1); }
    static boolean uncachedBoxB(Integer a) { return a != null && a.intValue() == 1; }

    // a = null, d = 0: exceptions of two classes
    static int exceptionOrderA(int[] a, int d) { return a.length + 1 / d; }
    static int exceptionOrderB(int[] a, int d) { return 1 / d + a.length; }

    // n = 0: an Integer against a Long
    static Object boxClassA(int n) { return n; }
    static Object boxClassB(int n) { return (long) n; }

    // the arrays are of two classes
    static Object[] arrayClassA() { return new Object[1]; }
    static Object[] arrayClassB() { return new String[1]; }

    // an f that throws: 1 against the exception
    static int caughtCallbackA(IntSupplier f) {
        if (f == null) {
            return 0;
        }
        try {
            return f.getAsInt();
        } catch (RuntimeException e) {
            return 1;
        }
    }
    static int caughtCallbackB(IntSupplier f) { return f == null ? 0 : f.getAsInt(); }

    // l = [1]: it removes by index against by value
    static void removeOverloadA(List<Integer> l) { l.remove(1); }
    static void removeOverloadB(List<Integer> l) { l.remove((Integer) 1); }

    // n = 0: the lists hold 0 against 1
    static List<Integer> freshListA(int n) { List<Integer> l = new ArrayList<>(); l.add(n); return l; }
    static List<Integer> freshListB(int n) { List<Integer> l = new ArrayList<>(); l.add(n | 1); return l; }

    // a and b are one builder: 2 against 1
    static int builderAliasA(StringBuilder a, StringBuilder b) { a.setLength(0); a.append('x'); b.append('y'); return a.length(); }
    static int builderAliasB(StringBuilder a, StringBuilder b) { a.setLength(0); a.append('x'); b.append('y'); return 1; }

    // two new objects have different hash codes
    static boolean identityHashA() { return new Object().hashCode() == new Object().hashCode(); }
    static boolean identityHashB() { new Object().hashCode(); new Object().hashCode(); return true; }

    // the suppliers give 1 against 2
    static IntSupplier lambdaResultA() { return () -> 1; }
    static IntSupplier lambdaResultB() { return () -> 2; }
}
