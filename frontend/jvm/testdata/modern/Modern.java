/**
 * What javac 21 and later compile with new bootstrap methods. The classes beside this
 * file are checked in, so that an older JDK can run the tests. To renew them:
 *
 * <pre>javac -g --release 25 -d classes Modern.java && java -cp classes Modern</pre>
 */
final class Modern {
    sealed interface Shape permits Circle, Box, Unit {}
    record Circle(int radius) implements Shape {}
    record Box(Shape inner, int pad) implements Shape {}
    enum Unit implements Shape { DOT, DASH }

    static int size(Shape shape) {
        return switch (shape) {
            case null -> -1;
            case Circle c when c.radius() > 10 -> 100;
            case Circle(int radius) -> radius;
            case Box(Circle(int radius), int pad) -> radius + 2 * pad;
            case Box(Shape inner, int pad) -> size(inner) + pad;
            case Unit.DOT -> 1;
            case Unit.DASH -> 3;
        };
    }

    static int kind(Object o) {
        return switch (o) {
            case String s when s.isEmpty() -> 1;
            case CharSequence s -> 2;
            case int[] a -> 3 + a.length;
            case Integer n -> number(n);
            default -> 0;
        };
    }

    static int number(Integer n) {
        return switch (n) {
            case 7 -> 70;
            case Integer m when m < 0 -> -m;
            default -> 9;
        };
    }

    static int word(String s) {
        return switch (s) {
            case "a" -> 1;
            case String t when t.length() > 1 -> 2;
            default -> 3;
        };
    }

    static int unit(Unit u) {
        return switch (u) {
            case DOT -> 1;
            case Unit v when v.ordinal() > 5 -> 2;
            case Unit v -> 3;
        };
    }

    static String all() {
        int[] results = {
            size(null), size(new Circle(11)), size(new Circle(4)), size(new Box(new Circle(20), 1)), size(new Box(Unit.DASH, 2)), size(Unit.DOT),
            kind(""), kind("x"), kind(new int[2]), kind(7), kind(-8), kind(1), kind(1L), word("a"), word("ab"), word("b"), unit(Unit.DOT), unit(Unit.DASH),
        };
        String text = "" + new Circle(2);
        for (int result : results) {
            text += " " + result;
        }
        return text;
    }

    public static void main(String[] args) {
        System.out.println(all());
    }
}
