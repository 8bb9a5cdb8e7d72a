import java.util.*;
import java.util.stream.*;

/** Streams and given collections, for the interpreter and the JVM to agree on. */
final class Pipes {
    static long ints(int[] a) {
        return IntStream.of(a).filter(x -> x > 0).map(x -> x * 3).asLongStream().sum() + Arrays.stream(a).min().orElse(7) + 3L * Arrays.stream(a).max().orElse(9)
                + Arrays.stream(a).reduce(1, (x, y) -> 31 * x + y) + Arrays.stream(a).filter(x -> x % 2 == 0).findFirst().orElse(5) + Arrays.stream(a).count();
    }
    static long longs(long[] a) { return Arrays.stream(a).mapToInt(x -> (int) x).mapToLong(x -> x).max().orElse(1) + LongStream.range(0, a.length).sum(); }
    static int ranges(byte from, byte to) { return IntStream.range(from, to).sum() + 3 * IntStream.rangeClosed(from, to).boxed().mapToInt(x -> x + 1).sum(); }
    static boolean[] matches(String s) { return new boolean[] {s.chars().anyMatch(c -> c > 'a'), s.chars().allMatch(c -> c > 'a'), s.chars().noneMatch(c -> c > 'a')}; }
    static String shortest(String[] a) { return Stream.of(a).min(Comparator.comparingInt(String::length)).orElse("-") + Stream.of(a).max(Comparator.comparingInt(String::length)).orElse("-"); }
    static Object first(Object[] a) { return Arrays.stream(a).findFirst().orElse("none"); }
    static String joined(List<String> l) { return l.stream().collect(Collectors.joining(",")) + String.join(";", l); }
    static List<Integer> lengths(Collection<String> c) { return c.stream().map(String::length).collect(Collectors.toList()); }
    static String formatted(String s, int n, char c) { return String.format("%s=%s%%%s", s, n, c); }

    static int hashed(String s, long n, List<String> l) { return Objects.hash(s, n) + (l.getClass() == ArrayList.class ? 1 : 0); }

    static Object list(List<String> l, String s, byte i) { l.add(s); l.add(i & 3, "x"); l.remove("a"); return l.set(i >> 2 & 1, s) + l.remove(0) + l.indexOf(s) + l.contains("x"); }
    static Object set(Set<Integer> s, int n) { return s.add(n) + " " + s.remove(n + 1) + s.size() + s.toArray().length; }
    static Object map(Map<String, String> m, String k) { return m.putIfAbsent(k, "v") + m.put("a", k) + m.remove("") + m.getOrDefault("b", "d") + m.size(); }
    static String entries(Map<String, String> m) { String all = ""; for (Map.Entry<String, String> e : m.entrySet()) all += e.getKey() + e.getValue(); return all; }
}
