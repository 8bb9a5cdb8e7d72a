package pequod.model;

final class DoubleModel {
    public static String toString(double x) {
        return String.valueOf(x);
    }
}
