package pequod.model;

import java.util.ArrayList;

/** No caller can see a list's capacity, so asking for one changes nothing. */
final class ArrayListModel {
    public static void init(ArrayList<?> list, int capacity) {
        if (capacity < 0) {
            throw new IllegalArgumentException(Native.message("capacity", capacity, 0, 0));
        }
        Native.construct(list);
    }
}
