package pequod.model;

import java.util.*;
import java.util.function.*;

/**
 * The parts from which a sequential stream is put together as one loop. A method op$role of a nested class
 * plays that role for the method op of the JDK's class of the same name, and ends with op's own parameters.
 * Before those it may ask, by name, for the position (at), the element (x), the result so far (acc),
 * and whether an element has come through yet (seen).
 *
 * <p>A source has the roles start, has and get. A stage has keep or map. A terminal operation or a collector has
 * start, step and finish, or stop and stopped to end early; it may leave any of them out.
 */
final class Pipelines {
    static final class Arrays {
        static int stream$start(Object[] a) { return 0; }
        static boolean stream$has(int at, Object[] a) { return at < a.length; }
        static Object stream$get(int at, Object[] a) { return a[at]; }

        static int stream$start(int[] a) { return 0; }
        static boolean stream$has(int at, int[] a) { return at < a.length; }
        static int stream$get(int at, int[] a) { return a[at]; }

        static int stream$start(long[] a) { return 0; }
        static boolean stream$has(int at, long[] a) { return at < a.length; }
        static long stream$get(int at, long[] a) { return a[at]; }
    }

    static final class String {
        static int chars$start(java.lang.String s) { return 0; }
        static boolean chars$has(int at, java.lang.String s) { return at < s.length(); }
        static int chars$get(int at, java.lang.String s) { return Native.at(s, at); }
    }

    static final class Stream {
        static int of$start(Object[] a) { return 0; }
        static boolean of$has(int at, Object[] a) { return at < a.length; }
        static Object of$get(int at, Object[] a) { return a[at]; }

        static int of$start(Object only) { return 0; }
        static boolean of$has(int at, Object only) { return at < 1; }
        static Object of$get(int at, Object only) { return only; }

        static boolean filter$keep(Object x, Predicate<Object> p) { return p.test(x); }
        static Object map$map(Object x, Function<Object, ?> f) { return f.apply(x); }
        static int mapToInt$map(Object x, ToIntFunction<Object> f) { return f.applyAsInt(x); }
        static long mapToLong$map(Object x, ToLongFunction<Object> f) { return f.applyAsLong(x); }

        static void forEach$step(Object x, Consumer<Object> action) { action.accept(x); }
        static void forEachOrdered$step(Object x, Consumer<Object> action) { action.accept(x); }

        static boolean anyMatch$start(Predicate<Object> p) { return false; }
        static boolean anyMatch$stop(Object x, Predicate<Object> p) { return p.test(x); }
        static boolean anyMatch$stopped(Object x, Predicate<Object> p) { return true; }

        static boolean allMatch$start(Predicate<Object> p) { return true; }
        static boolean allMatch$stop(Object x, Predicate<Object> p) { return !p.test(x); }
        static boolean allMatch$stopped(Object x, Predicate<Object> p) { return false; }

        static boolean noneMatch$start(Predicate<Object> p) { return true; }
        static boolean noneMatch$stop(Object x, Predicate<Object> p) { return p.test(x); }
        static boolean noneMatch$stopped(Object x, Predicate<Object> p) { return false; }

        static Optional<?> findFirst$start() { return Optional.empty(); }
        static boolean findFirst$stop(Object x) { return true; }
        static Optional<?> findFirst$stopped(Object x) { return Optional.of(x); }

        static long count$start() { return 0; }
        static long count$step(long acc) { return acc + 1; }

        static Object reduce$start(Object identity, BinaryOperator<Object> f) { return identity; }
        static Object reduce$step(Object acc, Object x, Object identity, BinaryOperator<Object> f) { return f.apply(acc, x); }

        static Object min$start(Comparator<Object> c) { return null; }
        static Object min$step(Object acc, boolean seen, Object x, Comparator<Object> c) { return seen && c.compare(acc, x) <= 0 ? acc : x; }
        static Optional<?> min$finish(Object acc, boolean seen, Comparator<Object> c) { return seen ? Optional.of(acc) : Optional.empty(); }

        static Object max$start(Comparator<Object> c) { return null; }
        static Object max$step(Object acc, boolean seen, Object x, Comparator<Object> c) { return seen && c.compare(acc, x) >= 0 ? acc : x; }
        static Optional<?> max$finish(Object acc, boolean seen, Comparator<Object> c) { return seen ? Optional.of(acc) : Optional.empty(); }
    }

    static final class IntStream {
        static int of$start(int[] a) { return 0; }
        static boolean of$has(int at, int[] a) { return at < a.length; }
        static int of$get(int at, int[] a) { return a[at]; }

        static int range$start(int from, int to) { return from; }
        static boolean range$has(int at, int from, int to) { return at < to; }
        static int range$get(int at, int from, int to) { return at; }

        static long rangeClosed$start(int from, int to) { return from; }
        static boolean rangeClosed$has(long at, int from, int to) { return at <= to; }
        static int rangeClosed$get(long at, int from, int to) { return (int) at; }

        static boolean filter$keep(int x, IntPredicate p) { return p.test(x); }
        static int map$map(int x, IntUnaryOperator f) { return f.applyAsInt(x); }
        static Object mapToObj$map(int x, IntFunction<?> f) { return f.apply(x); }
        static Object boxed$map(int x) { return Integer.valueOf(x); }
        static long mapToLong$map(int x, IntToLongFunction f) { return f.applyAsLong(x); }
        static long asLongStream$map(int x) { return x; }

        static void forEach$step(int x, IntConsumer action) { action.accept(x); }

        static boolean anyMatch$start(IntPredicate p) { return false; }
        static boolean anyMatch$stop(int x, IntPredicate p) { return p.test(x); }
        static boolean anyMatch$stopped(int x, IntPredicate p) { return true; }

        static boolean allMatch$start(IntPredicate p) { return true; }
        static boolean allMatch$stop(int x, IntPredicate p) { return !p.test(x); }
        static boolean allMatch$stopped(int x, IntPredicate p) { return false; }

        static boolean noneMatch$start(IntPredicate p) { return true; }
        static boolean noneMatch$stop(int x, IntPredicate p) { return p.test(x); }
        static boolean noneMatch$stopped(int x, IntPredicate p) { return false; }

        static OptionalInt findFirst$start() { return OptionalInt.empty(); }
        static boolean findFirst$stop(int x) { return true; }
        static OptionalInt findFirst$stopped(int x) { return OptionalInt.of(x); }

        static long count$start() { return 0; }
        static long count$step(long acc) { return acc + 1; }

        static int sum$start() { return 0; }
        static int sum$step(int acc, int x) { return acc + x; }

        static int reduce$start(int identity, IntBinaryOperator f) { return identity; }
        static int reduce$step(int acc, int x, int identity, IntBinaryOperator f) { return f.applyAsInt(acc, x); }

        static int min$start() { return Integer.MAX_VALUE; }
        static int min$step(int acc, int x) { return Math.min(acc, x); }
        static OptionalInt min$finish(int acc, boolean seen) { return seen ? OptionalInt.of(acc) : OptionalInt.empty(); }

        static int max$start() { return Integer.MIN_VALUE; }
        static int max$step(int acc, int x) { return Math.max(acc, x); }
        static OptionalInt max$finish(int acc, boolean seen) { return seen ? OptionalInt.of(acc) : OptionalInt.empty(); }
    }

    static final class LongStream {
        static int of$start(long[] a) { return 0; }
        static boolean of$has(int at, long[] a) { return at < a.length; }
        static long of$get(int at, long[] a) { return a[at]; }

        static long range$start(long from, long to) { return from; }
        static boolean range$has(long at, long from, long to) { return at < to; }
        static long range$get(long at, long from, long to) { return at; }

        static boolean filter$keep(long x, LongPredicate p) { return p.test(x); }
        static long map$map(long x, LongUnaryOperator f) { return f.applyAsLong(x); }
        static Object mapToObj$map(long x, LongFunction<?> f) { return f.apply(x); }
        static Object boxed$map(long x) { return Long.valueOf(x); }
        static int mapToInt$map(long x, LongToIntFunction f) { return f.applyAsInt(x); }

        static void forEach$step(long x, LongConsumer action) { action.accept(x); }

        static boolean anyMatch$start(LongPredicate p) { return false; }
        static boolean anyMatch$stop(long x, LongPredicate p) { return p.test(x); }
        static boolean anyMatch$stopped(long x, LongPredicate p) { return true; }

        static boolean allMatch$start(LongPredicate p) { return true; }
        static boolean allMatch$stop(long x, LongPredicate p) { return !p.test(x); }
        static boolean allMatch$stopped(long x, LongPredicate p) { return false; }

        static boolean noneMatch$start(LongPredicate p) { return true; }
        static boolean noneMatch$stop(long x, LongPredicate p) { return p.test(x); }
        static boolean noneMatch$stopped(long x, LongPredicate p) { return false; }

        static OptionalLong findFirst$start() { return OptionalLong.empty(); }
        static boolean findFirst$stop(long x) { return true; }
        static OptionalLong findFirst$stopped(long x) { return OptionalLong.of(x); }

        static long count$start() { return 0; }
        static long count$step(long acc) { return acc + 1; }

        static long sum$start() { return 0; }
        static long sum$step(long acc, long x) { return acc + x; }

        static long reduce$start(long identity, LongBinaryOperator f) { return identity; }
        static long reduce$step(long acc, long x, long identity, LongBinaryOperator f) { return f.applyAsLong(acc, x); }

        static long min$start() { return Long.MAX_VALUE; }
        static long min$step(long acc, long x) { return Math.min(acc, x); }
        static OptionalLong min$finish(long acc, boolean seen) { return seen ? OptionalLong.of(acc) : OptionalLong.empty(); }

        static long max$start() { return Long.MIN_VALUE; }
        static long max$step(long acc, long x) { return Math.max(acc, x); }
        static OptionalLong max$finish(long acc, boolean seen) { return seen ? OptionalLong.of(acc) : OptionalLong.empty(); }
    }

    static final class Collectors {
        static ArrayList<Object> toList$start() { return new ArrayList<>(); }
        static void toList$step(ArrayList<Object> acc, Object x) { acc.add(x); }

        static HashSet<Object> toSet$start() { return new HashSet<>(); }
        static void toSet$step(HashSet<Object> acc, Object x) { acc.add(x); }

        static Collection<Object> toCollection$start(Supplier<Collection<Object>> make) { return make.get(); }
        static void toCollection$step(Collection<Object> acc, Object x, Supplier<Collection<Object>> make) { acc.add(x); }

        static java.lang.String joining$start(CharSequence between) { return ""; }
        static java.lang.String joining$step(java.lang.String acc, boolean seen, Object x, CharSequence between) {
            return Native.join(seen ? Native.join(acc, (java.lang.String) between) : acc, Text.ofSequence((CharSequence) x));
        }
        static java.lang.String joining$finish(java.lang.String acc, CharSequence between) { return Text.result("Collectors.joining", acc); }
    }
}
