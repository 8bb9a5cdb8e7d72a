package pequod.model;

import java.util.*;
import java.util.function.*;

/**
 * The queries of a collection, map or character sequence whose code is not read, as its interface specifies them.
 * A method here stands for the one of the same name on any subtype of its first parameter.
 *
 * <p>All that is known of such an object is its content: the elements in order, a map's keys and values in turn, or
 * the text. A query changes nothing. Any other method is an outside call, after which every content is unknown again.
 * A parameter called key is looked up with equals or the like, so the model applies only to strings, boxes and enums.
 */
final class Contracts {
    public static int size(Collection<?> c) {
        return Native.count(c, 1);
    }

    public static boolean isEmpty(Collection<?> c) {
        return size(c) == 0;
    }

    public static boolean contains(Collection<?> c, Object key) {
        return find(c, key, 1) >= 0;
    }

    public static Object[] toArray(Collection<?> c) {
        Object[] copy = new Object[size(c)];
        Native.move(Field.elements(c), 0, copy, 0, copy.length);
        return copy;
    }

    public static void forEach(Collection<Object> c, Consumer<Object> action) {
        Objects.requireNonNull(action);
        for (Object x : c) {
            action.accept(x);
        }
    }

    public static Object get(List<?> list, int index) {
        return Native.element(list, ObjectsModel.checkIndex(index, size(list)));
    }

    public static int indexOf(List<?> list, Object key) {
        return find(list, key, 1);
    }

    public static int size(Map<?, ?> map) {
        return Native.count(map, 2);
    }

    public static boolean isEmpty(Map<?, ?> map) {
        return size(map) == 0;
    }

    public static boolean containsKey(Map<?, ?> map, Object key) {
        return find(map, key, 2) >= 0;
    }

    public static Object get(Map<?, ?> map, Object key) {
        return getOrDefault(map, key, null);
    }

    public static Object getOrDefault(Map<?, ?> map, Object key, Object otherwise) {
        int at = find(map, key, 2);
        if (at < 0) {
            return otherwise;
        }
        Native.touch(map, key);
        return Native.element(map, at + 1);
    }

    public static void forEach(Map<Object, Object> map, BiConsumer<Object, Object> action) {
        Objects.requireNonNull(action);
        for (Map.Entry<Object, Object> entry : map.entrySet()) {
            action.accept(entry.getKey(), entry.getValue());
        }
    }

    static int find(Object holder, Object key, int stride) {
        if (key == null && Native.refusesNull(holder)) {
            throw new NullPointerException();
        }
        return Native.position(holder, key, stride);
    }

    public static int length(CharSequence s) {
        return Native.content(s).length();
    }

    public static boolean isEmpty(CharSequence s) {
        return length(s) == 0;
    }

    public static char charAt(CharSequence s, int index) {
        return Native.at(Native.content(s), ObjectsModel.checkIndex(index, length(s)));
    }

    public static String toString(CharSequence s) {
        return Native.fresh(Native.content(s));
    }
}
