import java.lang.reflect.*;
import java.math.*;
import java.nio.charset.*;
import java.time.*;
import java.time.format.DateTimeFormatter;
import java.util.*;
import java.util.regex.Pattern;

/**
 * Reads lines of a class, a method, its descriptor and whether it is total and may give null. Calls each on
 * sample values, and prints whatever a pure method may not do. The last line counts the methods that it called.
 */
public final class Purity {
    static final List<Object> VALUES = new ArrayList<>(List.of(
            "", "a", "İß\ud800", "1.50", "-7", "(", "UTC", "yyyy", "2020-02-29", true, 'x', (byte) -1, (short) 3, 0, -1, 2, 40, 0L, -1L, 61L,
            0.1f, 0.0, Double.NaN, new byte[] {-1, 0}, new byte[0], new char[] {'1'}, new int[] {65},
            BigInteger.ZERO, BigInteger.valueOf(-12), BigDecimal.ZERO, new BigDecimal("-1.50"), MathContext.DECIMAL32, RoundingMode.UNNECESSARY, RoundingMode.UP,
            StandardCharsets.UTF_8, StandardCharsets.UTF_16, Locale.ROOT, new Locale("tr"), new UUID(1, -1), Pattern.compile("a*"),
            String.class, int[].class, int.class, Map.Entry.class, Duration.ZERO, Duration.ofSeconds(Long.MIN_VALUE), Instant.EPOCH, Instant.MAX,
            LocalDate.MAX, LocalDate.EPOCH, LocalDateTime.MIN, LocalTime.NOON, OffsetDateTime.MAX, Period.ofDays(-3), YearMonth.of(2020, 2), Month.MAY,
            ZoneId.of("Europe/Paris"), ZoneOffset.MAX, Instant.EPOCH.atZone(ZoneId.of("Europe/Paris")), DateTimeFormatter.ISO_DATE,
            Integer.class.getFields()[0], Object.class.getMethods()[0], Object.class.getConstructors()[0]));

    public static void main(String[] args) throws Exception {
        Random random = new Random(1);
        int called = 0;
        for (Scanner in = new Scanner(System.in); in.hasNext(); ) {
            Class<?> owner = Class.forName(in.next());
            String name = in.next();
            Class<?>[] params = java.lang.invoke.MethodType.fromMethodDescriptorString(in.next(), null).parameterArray();
            Executable code = name.equals("<init>") ? owner.getConstructor(params) : owner.getDeclaredMethod(name, params);
            called += check(code, in.nextBoolean(), in.nextBoolean(), random) ? 1 : 0;
        }
        System.out.println(called);
    }

    static boolean check(Executable code, boolean total, boolean nullable, Random random) throws Exception {
        for (int round = 0; round < 20; round++) {
            Object receiver = draw(code.getDeclaringClass(), random);
            Object[] args = Arrays.stream(code.getParameterTypes()).map(type -> draw(type, random)).toArray();
            if (receiver == null || Arrays.asList(args).contains(null)) {
                return false;
            }
            String before = receiver + Arrays.deepToString(args);
            Object first = call(code, receiver, args), second = call(code, receiver, args);
            boolean threw = first instanceof Throwable;
            String fault = !before.equals(receiver + Arrays.deepToString(args)) ? "changes an input"
                    : !spell(first).equals(spell(second)) ? "varies"
                    : threw && total ? "throws"
                    : first == null && !nullable ? "gives null"
                    : first != null && first.getClass().isArray() && (first == second || Arrays.asList(args).contains(first)) ? "shares an array" : null;
            if (fault != null) {
                System.out.println(code + " " + fault + " on " + before);
                break;
            }
        }
        return true;
    }

    static Object draw(Class<?> type, Random random) {
        Class<?> boxed = java.lang.invoke.MethodType.methodType(type).wrap().returnType();
        Object[] fitting = VALUES.stream().filter(boxed::isInstance).toArray();
        return fitting.length == 0 ? null : fitting[random.nextInt(fitting.length)];
    }

    static Object call(Executable code, Object receiver, Object[] args) throws Exception {
        try {
            return code instanceof Method m ? m.invoke(receiver, args) : ((Constructor<?>) code).newInstance(args);
        } catch (InvocationTargetException e) {
            return e.getCause();
        }
    }

    static String spell(Object outcome) {
        return outcome instanceof Throwable ? outcome.getClass().getName() : Arrays.deepToString(new Object[] {outcome});
    }
}
