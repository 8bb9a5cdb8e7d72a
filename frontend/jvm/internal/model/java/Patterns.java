package pequod.model;

/** The tests of a switch with patterns. */
final class Patterns {
    static boolean isNumber(Object target, int label) {
        if (target instanceof Character) {
            return (Character) target == label;
        }
        return target instanceof Number && ((Number) target).intValue() == label;
    }
}
