record Parcel(int grams, Parcel.Speed speed) {
    enum Speed { POST, COURIER, OVERNIGHT }

    int feeBefore() {
        int fee;
        if (speed.equals(Speed.POST)) {
            fee = 3;
        } else if (speed == Speed.COURIER) {
            fee = 7;
        } else {
            fee = 12;
        }
        return grams > 1000 ? 2 * fee : fee;
    }

    int feeAfter() {
        return (grams <= 1000 ? 1 : 2) * switch (speed) {
            case POST -> 3;
            case COURIER -> 7;
            case OVERNIGHT -> 12;
        };
    }

    static int byWeight(Parcel a, Parcel b) {
        return Integer.compare(a.grams / 100, b.grams / 100);
    }

    static int byRoughWeight(Parcel a, Parcel b) {
        return Math.abs((long) a.grams - b.grams) < 100 ? 0 : Integer.compare(a.grams, b.grams);
    }
}
