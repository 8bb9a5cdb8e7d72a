package pequod.model;

final class FloatModel {
    public static String toString(float x) {
        return String.valueOf(x);
    }
}
