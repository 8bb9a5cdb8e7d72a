import java.util.*;

/** Collections and character sequences that the code is given. Each method xA is like xB, and unlike xMiss. */
final class Given {
    static boolean emptyA(List<String> l) { return l.size() == 0; }
    static boolean emptyB(List<String> l) { return l.isEmpty(); }
    static boolean emptyMiss(List<String> l) { return l.size() <= 1; }

    static int sumA(List<Integer> l) { int s = 0; for (int i = 0; i < l.size(); i++) s += l.get(i); return s; }
    static int sumB(List<Integer> l) { int s = 0; for (int x : l) s += x; return s; }
    static int sumMiss(List<Integer> l) { int s = 0; for (int i = 1; i < l.size(); i++) s += l.get(i); return s; }

    static int elementTypeA(List<String> l) { int n = 0; for (String s : l) n++; return n; }
    static int elementTypeB(List<String> l) { return l.size(); }

    static int downcastA(List<Object> l) { return l.size(); }
    static int downcastMiss(List<Object> l) { int n = 0; for (Object o : l) { String s = (String) o; n++; } return n; }

    static String lookUpA(Map<String, String> m, String k) { return m.containsKey(k) ? m.get(k) : "none"; }
    static String lookUpB(Map<String, String> m, String k) { return m.getOrDefault(k, "none"); }
    static String lookUpMiss(Map<String, String> m, String k) { String v = m.get(k); return v != null ? v : "none"; }

    // A map in access order remembers a get, and some sets refuse null.
    static void touchA(Map<String, String> m) { m.containsKey("k"); }
    static void touchB(Map<String, String> m) { m.size(); }
    static void touchUnproved(Map<String, String> m) { m.get("k"); }
    static void refusalA(Set<String> s, String k) { s.size(); }
    static void refusalUnproved(Set<String> s, String k) { s.contains(k); }

    static int aliasA(List<String> l, List<String> m) { int n = l.size(); m.add("x"); return n; }
    static int aliasMiss(List<String> l, List<String> m) { m.add("x"); return l.size(); }

    // The list may be Arrays.asList(a).
    static String viewA(List<String> l, String[] a) { l.get(0); a[0] = "x"; return l.get(0); }
    static String viewUnproved(List<String> l, String[] a) { String s = l.get(0); a[0] = "x"; return s; }

    static int valuesA(Map<String, Integer> m) { int s = 0; for (Map.Entry<String, Integer> e : m.entrySet()) s += e.getValue(); return s; }
    static int valuesB(Map<String, Integer> m) { int s = 0; for (int v : m.values()) s += v; return s; }
    static int valuesMiss(Map<String, Integer> m) { int s = 0; for (int v : m.values()) s |= v; return s; }

    static boolean textA(CharSequence s) { return s.length() == 0; }
    static boolean textB(CharSequence s) { return s.toString().isEmpty(); }
    static boolean textMiss(CharSequence s) { return s.toString().trim().isEmpty(); }
}
