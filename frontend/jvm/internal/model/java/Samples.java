package pequod.model;

import java.util.*;

/**
 * The collections that inputs are drawn from. Each stands for an instance of the class that it extends, which replay builds
 * from its content. No real object has one of these classes, so nothing here bears on what a proof shows.
 * The methods let a run go on exactly through the commonest changes; they are found as those of {@link Contracts} are.
 */
final class Samples {
    static final class OfList extends ArrayList<Object> {}

    static final class OfDeque extends LinkedList<Object> {}

    static final class OfSet extends LinkedHashSet<Object> {}

    static final class OfMap extends LinkedHashMap<Object, Object> {}

    /** Replaces some elements by room for others. */
    private static Object[] splice(Object holder, int at, int removed, int added) {
        Object[] before = Field.elements(holder);
        int length = Native.count(holder, 1);
        Object[] after = new Object[length - removed + added];
        Native.move(before, 0, after, 0, at);
        Native.move(before, at + removed, after, at + added, length - at - removed);
        Field.elements(holder, after);
        return after;
    }

    public static boolean add(List<?> list, Object x) {
        add(list, Contracts.size(list), x);
        return true;
    }

    public static void add(List<?> list, int index, Object x) {
        Native.put(splice(list, ObjectsModel.checkIndex(index, Contracts.size(list) + 1), 0, 1), index, x);
    }

    public static Object set(List<?> list, int index, Object x) {
        Object old = Contracts.get(list, index);
        Native.put(splice(list, index, 1, 1), index, x);
        return old;
    }

    public static Object remove(List<?> list, int index) {
        Object old = Contracts.get(list, index);
        splice(list, index, 1, 0);
        return old;
    }

    public static boolean add(Set<?> set, Object key) {
        int size = Contracts.size(set);
        if (Contracts.contains(set, key)) {
            return false;
        }
        Native.put(splice(set, size, 0, 1), size, key);
        return true;
    }

    public static boolean remove(Collection<?> c, Object key) {
        int at = Contracts.find(c, key, 1);
        if (at >= 0) {
            splice(c, at, 1, 0);
        }
        return at >= 0;
    }

    public static void clear(Collection<?> c) {
        Field.elements(c, new Object[0]);
    }

    public static Object put(Map<?, ?> map, Object key, Object value) {
        Object old = Contracts.get(map, key);
        int found = Contracts.find(map, key, 2);
        int at = found < 0 ? 2 * Contracts.size(map) : found;
        Object[] entries = splice(map, at, found < 0 ? 0 : 2, 2);
        Native.put(entries, at, key);
        Native.put(entries, at + 1, value);
        return old;
    }

    public static Object putIfAbsent(Map<?, ?> map, Object key, Object value) {
        Object old = Contracts.get(map, key);
        return old == null ? put(map, key, value) : old;
    }

    public static Object remove(Map<?, ?> map, Object key) {
        Object old = Contracts.get(map, key);
        int at = Contracts.find(map, key, 2);
        if (at >= 0) {
            splice(map, at, 2, 0);
        }
        return old;
    }

    public static void clear(Map<?, ?> map) {
        Field.elements(map, new Object[0]);
    }
}
