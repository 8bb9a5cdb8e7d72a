final class Text {
    static int spacesBefore(String text) {
        int spaces = 0;
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == ' ') {
                spaces++;
            }
        }
        return spaces;
    }

    static int spacesAfter(String text) {
        int spaces = 0;
        for (char c : text.toCharArray()) {
            spaces += c == ' ' ? 1 : 0;
        }
        return spaces;
    }

    static boolean isCommentBefore(String line) {
        return line.length() > 0 && line.charAt(0) == '#';
    }

    static boolean isCommentAfter(String line) {
        return line.startsWith("#");
    }

    static boolean isYesBefore(String answer) {
        return answer.equals("yes");
    }

    static boolean isYesAfter(String answer) {
        return "yes".equals(answer);
    }
}
