package pequod;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;

/** Converts between real collections and the model's samples, whose one field holds the elements, or the keys and values in turn. */
final class Samples {
    private static final String PREFIX = "pequod.model.Samples$Of";

    private Samples() {}

    static boolean isSample(Node n) {
        return n.tag == Node.INSTANCE && n.text.startsWith(PREFIX);
    }

    static Object allocate(Node n) {
        switch (n.text.substring(PREFIX.length())) {
            case "List": return new ArrayList<>();
            case "Deque": return new LinkedList<>();
            case "Set": return new LinkedHashSet<>();
            default: return new LinkedHashMap<>();
        }
    }

    @SuppressWarnings("unchecked")
    static void fill(Object sample, Object[] elements) {
        for (int i = 0; elements != null && i < elements.length; i++) {
            if (sample instanceof Collection) {
                ((Collection<Object>) sample).add(elements[i]);
            } else if (i % 2 == 1) {
                ((Map<Object, Object>) sample).put(elements[i - 1], elements[i]);
            }
        }
    }

    static Object[] elements(Object sample) {
        if (sample instanceof Collection) {
            return ((Collection<?>) sample).toArray();
        }
        List<Object> elements = new ArrayList<>();
        for (Map.Entry<?, ?> entry : ((Map<?, ?>) sample).entrySet()) {
            elements.add(entry.getKey());
            elements.add(entry.getValue());
        }
        return elements.toArray();
    }
}
