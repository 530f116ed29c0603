// SPDX-License-Identifier: MIT
package narrowing;

/* Converted with --no-int. Only the marked lines can give another result in 16 bits. */
class Narrowing {
    static final int LIMIT = 100;

    short casts(short a, short b, byte c) {
        a = (short) (a * b + (a << c) - ~b);
        a = (short) (a / b + a % b + (a >> c) + (a >>> c));
        a = (short) ((c & 0xFF) << 8 | b & 0xFF);
        c = (byte) ((a & 0xFF00) >> 8);
        c = (byte) ((a + b) >>> 4);
        a = (short) ((a + b) / 2); // error: needs int
        a = (short) ((a + b) >> 1); // error: needs int
        return (short) ((a & 0xFFFF) % c); // error: needs int
    }

    boolean comparisons(short a, short b, byte c) {
        boolean result = c * c + c > a;
        result ^= (a & 0xFF) + (b & 0xFF) < 300;
        result ^= (a & 0xFFFF) == 0x9000;
        result ^= a - b == 0;
        result ^= a + b == 0; // error: needs int
        result ^= a + 1 > b; // error: needs int
        result ^= -a < 0; // error: needs int
        return result;
    }

    void indices(byte[] array, short a, short b) {
        array[a + 5] = array[array.length - 1];
        array[a + b] = 0; // error: needs int
    }

    short loops(byte[] array, short count) {
        int sum = 0;
        for (byte value : array)
            sum += value;
        for (int i = 0; i < count; i++) {
            for (int j = LIMIT; j >= 0; j--)
                sum += array[i] * j;
        }
        for (int i = 0; i <= count; i++) // error: needs int
            sum++;
        return (short) sum;
    }
}
