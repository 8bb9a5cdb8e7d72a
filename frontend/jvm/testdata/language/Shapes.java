import java.util.*;
import java.util.function.*;

/** Objects, dispatch, enums, records and lambdas. */
final class Shapes {
    interface Sized { int size(); default int doubled() { return 2 * size(); } static int unit() { return 1; } }
    abstract static class Base implements Sized { int x = 1; int tag() { return x; } private int own() { return 5; } int viaOwn() { return own(); } }
    static class Mid extends Base { int x = 2; public int size() { return x + super.x; } int tag() { return super.tag() + 10; } int own() { return 6; } }
    static final class Leaf extends Mid implements Cloneable {
        public int doubled() { return super.doubled() + 1; }
        Leaf copy() throws CloneNotSupportedException { return (Leaf) super.clone(); }
    }
    sealed interface Expr permits Num, Sum, Op {}
    record Num(int n) implements Expr {}
    record Sum(Expr left, Expr right) implements Expr {}
    record Mixed(boolean z, char c, long l, double d, String s, byte b) {}
    record Label(String text, long count, char mark, boolean on) {}
    enum Op implements Expr {
        PLUS("+", 1) { int apply(int a, int b) { return a + b; } },
        TIMES("*", 2) { int apply(int a, int b) { return a * b; } },
        FIRST("1", 3);
        final String sign;
        private final int[] weights;
        Op(String sign, int weight) { this.sign = sign; this.weights = new int[] {weight, -weight}; }
        int apply(int a, int b) { return a; }
        int weight(int i) { return weights[i]; }
    }
    final class Inner { int get() { return field; } }
    int field;

    static int dispatch(boolean leaf) { Base b = leaf ? new Leaf() : new Mid(); return b.doubled() * 1000 + b.tag() * 10 + b.viaOwn() + b.x + Sized.unit(); }
    static int onInput(Base b) { return b.doubled() + b.tag(); }
    static int onStub(Sized s) { return s.size(); }
    static Leaf cloned(Leaf l) throws CloneNotSupportedException { Leaf c = l.copy(); c.x++; return c; }
    int inner(int n) { field += n; return new Inner().get(); }
    static int eval(Expr e) { return e instanceof Num n ? n.n() : e instanceof Sum s ? eval(s.left()) + eval(s.right()) : ((Op) e).ordinal(); }
    static int enums(Op op, int a, int b) { return op.apply(a, b) + op.weight(a & 1) + op.compareTo(Op.TIMES); }
    static String names(Op op) { return op.name() + op + op.sign + Op.values().length; }
    static int switched(Op op) { switch (op) { case TIMES: return 1; case FIRST: return 2; default: return 3; } }
    static boolean classes(Op a, Op b, boolean leaf) { return a.getClass() == b.getClass() ^ a.getDeclaringClass() == Op.class ^ (leaf ? new Leaf() : new Mid()).getClass() == Mid.class; }
    static boolean same(Mixed a, Mixed b) { return a.equals(b) || a.equals(new Mixed(b.z, a.c, a.l, b.d, a.s, a.b)); }
    static int hash(Mixed a) { return a.hashCode(); }
    static String text(Label a, Num n) { return a + " " + n; }
    static boolean[] tests(Object o) { return new boolean[] {o instanceof String, o instanceof Comparable, o instanceof Number, o instanceof Object[], o instanceof Sized}; }
    static boolean[] arrayTests(int i) {
        Object o = i == 0 ? new String[0] : i == 1 ? new int[0][] : i == 2 ? new Leaf[0] : new long[0];
        return new boolean[] {o instanceof Object[], o instanceof CharSequence[], o instanceof Sized[], o instanceof Cloneable, o instanceof int[][], o instanceof long[]};
    }
    static boolean[] boxes(int a, long b, char c) {
        Integer x = a, y = a; Long p = b, q = b; Character m = c, n = c; Boolean t = a > 0; Double d = 1.0, e = 1.0;
        return new boolean[] {x == y, x.equals(y), p == q, p.equals(x), m == n, t == Boolean.TRUE, d == e};
    }
    static long unboxes(Integer a, Long b, Boolean c) { return c ? a : b; }

    private static int twice(IntUnaryOperator f, int x) { return f.applyAsInt(f.applyAsInt(x)); }
    static int lambdas(int a, byte b, long c) { return twice(x -> x * a + b, 3) + twice(Math::abs, a) + twice(x -> (int) (x ^ c), b); }
    private static IntSupplier capturing(int n) { return () -> n; }
    static boolean[] identities(int n) { IntSupplier s = capturing(n); return new boolean[] {s == capturing(n), s.equals(s)}; }
    static Object references(String s, int n) {
        Function<String, Integer> length = String::length;
        Supplier<String> trimmed = s::trim;
        IntFunction<Num> make = Num::new;
        Function<Integer, long[]> array = long[]::new;
        ToLongFunction<Integer> widened = Long::valueOf;
        return new Object[] {length.andThen(x -> x + n).apply(trimmed.get()), make.apply(n), array.apply(n & 3), widened.applyAsLong(n)};
    }
    static int comparators(Label a, Label b) { return Comparator.comparing(Label::text).thenComparingLong(Label::count).reversed().compare(a, b); }
    static int anonymous(int n) { return new Sized() { public int size() { return n; } }.doubled(); }

    static int lists(int[] values) {
        List<Integer> list = new ArrayList<>();
        for (int v : values) list.add(v);
        list.remove((Integer) 1);
        int total = list.size();
        for (int v : list) total = total * 31 + v;
        return total + list.indexOf(2) + list.hashCode();
    }
    static int maps(String[] words) {
        Map<String, Integer> counts = new HashMap<>();
        for (String w : words) counts.merge(w, 1, Integer::sum);
        int total = counts.getOrDefault("a", -1);
        for (Map.Entry<String, Integer> e : counts.entrySet()) total = total * 7 + e.getValue();
        return total;
    }
    static int sets(byte[] values) { Set<Byte> seen = new HashSet<>(); for (byte v : values) if (!seen.add(v)) return v; return seen.size(); }
    static int queues(int[] values) {
        Deque<Integer> stack = new ArrayDeque<>(); Queue<Integer> heap = new PriorityQueue<>(); List<Integer> linked = new LinkedList<>();
        for (int v : values) { stack.push(v); heap.add(v); linked.add(0, v); }
        return stack.pop() - heap.poll() + linked.get(1);
    }
    static int optionals(String s) { return Optional.ofNullable(s).map(String::length).filter(n -> n > 1).orElse(-1); }
}
