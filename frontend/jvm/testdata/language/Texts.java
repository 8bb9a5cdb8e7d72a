/** Strings and builders. */
final class Texts {
    static String concat(String s, int i, long l, char c, boolean z, byte b, Integer o) { return s + i + "\1-" + l + c + z + b + o + null + "\ud800\0é"; }
    static String objects(Object o, char[] chars) { return o + String.valueOf(chars) + new String(chars, 1, 1); }
    static int switched(String s) { switch (s) { case "Aa": return 1; case "BB": return 2; case "": return 3; case "a": case "b": return 4; default: return s.length() + 5; } }
    static int hashes(int i) { return switched(new String[] {"Aa", "BB", "C#", "", "\0", "a"}[Math.floorMod(i, 6)]); }
    static boolean[] identity(String s) { return new boolean[] {s == new String(s), s == s + "", s == s.substring(0), s.intern() == new String(s).intern(), "a" == "a"}; }
    static String loop(char[] chars) { String s = ""; for (char c : chars) s = c + s + c; return s; }
    static String built(String s, int n, char c) { return new StringBuilder(s).append(n).append(c).insert(0, c).append((Object) null).append(s, 0, n & 1).reverse().toString(); }
    static String edited(String s, byte a, byte b) { StringBuilder t = new StringBuilder().append(s); t.setCharAt(a, 'x'); t.deleteCharAt(b).delete(a, b + 2).setLength(a + 3); return t.toString(); }
    static StringBuilder shared(StringBuilder a, StringBuilder b) { return a.append(b.append(1)).append(b.length()); }
    static int sequence(CharSequence s) { return s.length() + s.charAt(0) + s.toString().length(); }
}
