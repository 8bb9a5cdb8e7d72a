package pequod.model;

final class NullPointerExceptionModel {
    public static String getMessage(NullPointerException e) {
        return Field.detailMessage(e);
    }
}
