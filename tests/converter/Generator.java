// SPDX-License-Identifier: MIT

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Usage: Generator SEED
 *
 * Prints a class language.Cases of random arithmetic and control flow. Constants and arguments
 * crowd around the limits of byte, short and int, where narrowing can go wrong.
 */
public class Generator {
    private static final int GROUPS = 60;
    private static final int TRY_BLOCKS_MAX = 40; // a package has at most 255 handlers

    private static final int[] EDGES = {
        0, 1, -1, 2, 3, 7, 8, 15, 16, 17, 31, 32, 127, 128, -128, 255, 256, 0xFF00, 0x7FFE, 0x7FFF,
        0x8000, -0x8000, -0x8001, 0xFFFF, 0x10000, 0x10001, -0x10000, 0x7FFFFFFF, 0x80000000,
    };
    private static final String[] OPERATORS =
            {"+", "+", "-", "-", "*", "/", "%", "&", "&", "|", "^", "<<", ">>", ">>", ">>>"};
    private static final String[] COMPARISONS = {"==", "!=", "<", "<=", ">", ">="};
    private static final String[] CASTS = {"(byte) ", "(short) ", "(short) ", ""};

    private static final String CLASS = """
            package language;

            public class Cases {
                public static final byte GROUPS = %d;
                private static final int[] EDGES = {%s};
                private static short checksum, fuel, staticShort;
                private final byte[] bytes = new byte[8];
                private final short[] shorts = new short[8];
                private final int[] ints = new int[8];
                private byte byteField;
                private int intField;

                private static void noteShort(short value) {
                    checksum = (short) (checksum * 31 + value + (checksum >> 9));
                }

                private static void noteInt(int value) {
                    noteShort((short) value);
                    noteShort((short) (value >> 16));
                }

                private static int call(short a, int b, byte c) {
                    return a - b + c;
                }

                private static int edge(short round, short step) {
                    return EDGES[(round * step + round / EDGES.length) %% EDGES.length];
                }

                public static short run(byte group) {
                    Cases cases = new Cases();
                    checksum = staticShort = 0;
                    for (short round = 0; round < 100; round++) {
                        fuel = 20;
                        try {
                            cases.run(group, (short) edge(round, (short) 1),
                                    (short) edge(round, (short) 3), (byte) edge(round, (short) 5),
                                    edge(round, (short) 7));
                        } catch (ArithmeticException e) {
                            noteShort((short) 1);
                        } catch (ArrayIndexOutOfBoundsException e) {
                            noteShort((short) 2);
                        }
                    }
                    return checksum;
                }

                private void run(byte group, short s, short t, byte b, int i) {
                    switch (group) {
            %s        }
                }
            %s}
            """;

    private final Random random;
    private final List<String> counters = new ArrayList<>();
    private int tryBlocks;

    private Generator(long seed) {
        random = new Random(seed);
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private int edge() {
        return EDGES[random.nextInt(EDGES.length)];
    }

    private String constant() {
        return "(" + (random.nextInt(4) == 0 ? random.nextInt(600) - 300 : edge()) + ")";
    }

    private String local() {
        return pick("s", "s", "t", "b", "b", "i", "x", "x", "y", "u");
    }

    private String variable(int depth) {
        if (random.nextInt(5) != 0)
            return local();
        if (depth <= 0 || random.nextBoolean())
            return pick("staticShort", "byteField", "intField");
        String index = expression(depth - 1) + pick(" & 7", " & 7", " & 0x10007", "");
        return pick("bytes", "shorts", "ints") + "[" + index + "]";
    }

    private String leaf() {
        if (!counters.isEmpty() && random.nextInt(3) == 0)
            return pick(counters.toArray(new String[0]));
        return random.nextInt(3) == 0 ? constant() : variable(0);
    }

    private String assignment(int depth) {
        String target = variable(depth);
        return switch (random.nextInt(6)) {
        case 0 -> target + pick("++", "--");
        case 1 -> pick("++", "--") + target;
        case 2 -> pick("x", "y", "i") + " = " + pick(CASTS) + expression(depth);
        case 3 -> target + pick(" += ", " -= ") + constant();
        default -> target + " " + pick(OPERATORS) + "= " + expression(depth);
        };
    }

    private String expression(int depth) {
        if (depth <= 0)
            return leaf();
        String a = expression(depth - 1 - random.nextInt(2));
        return "(" + switch (random.nextInt(16)) {
        case 0 -> pick("-", "~") + a;
        case 1, 2 -> pick(CASTS) + a;
        case 3 -> condition(depth - 1) + " ? " + a + " : " + expression(depth - 1);
        case 4 -> assignment(depth - 1);
        case 5 -> variable(depth);
        case 6 -> "call((short) " + leaf() + ", " + a + ", (byte) " + leaf() + ")";
        case 7, 8, 9, 10 -> a + " " + pick(OPERATORS) + " " + constant();
        default -> a + " " + pick(OPERATORS) + " " + expression(depth - 1);
        } + ")";
    }

    private String condition(int depth) {
        String comparison = " " + pick(COMPARISONS) + " ";
        return "(" + switch (random.nextInt(6)) {
        case 0 -> condition(depth - 1) + pick(" && ", " || ") + condition(0);
        case 1, 2 -> local() + comparison + leaf();
        case 3 -> expression(depth) + comparison + "0";
        default -> expression(depth) + comparison + expression(depth);
        } + ")";
    }

    private String note(String value) {
        return pick("noteShort((short) ", "noteShort((byte) ", "noteInt(") + value + ");\n";
    }

    private String loop(int depth) {
        String counter = "k" + counters.size();
        String type = pick("int", "int", "short", "byte");
        String head = "for (" + type + " " + counter + " = (" + type + ") (" + leaf() + " - "
                + random.nextInt(4) + "); " + counter + " " + pick(COMPARISONS) + " " + leaf()
                + " && fuel-- > 0; " + counter + pick("++", "--", " += 200", " <<= 1") + ") ";

        counters.add(counter);
        String body = block(depth - 1);
        counters.remove(counter);
        return head + body;
    }

    private String switchStatement(int depth) {
        StringBuilder text = new StringBuilder("switch ((int) " + expression(2) + ") {\n");
        int key = edge();
        for (int count = 1 + random.nextInt(4); count > 0; count--) {
            text.append("case " + key + ": " + statement(depth - 1) + pick("break;\n", ""));
            key += random.nextInt(4) == 0 ? 0x10000 : 1 + random.nextInt(2);
        }
        return text + "default: " + statement(0) + "}\n";
    }

    private String tryStatement(int depth) {
        if (tryBlocks++ >= TRY_BLOCKS_MAX)
            return block(depth - 1);
        return "try " + block(depth - 1) + "catch ("
                + pick("ArithmeticException", "RuntimeException") + " e" + depth + ") " + block(0)
                + pick("", "finally {\n" + note(leaf()) + "}\n");
    }

    private String statement(int depth) {
        String leave = counters.isEmpty() ? "return" : pick("break", "continue");
        return switch (random.nextInt(depth > 0 ? 13 : 6)) {
        case 0, 1, 2, 3 -> note(expression(3));
        case 4, 5 -> assignment(2) + ";\n";
        case 6, 7 -> "if " + condition(2) + " " + block(depth - 1) + "else " + block(depth - 1);
        case 8, 9 -> loop(depth);
        case 10 -> switchStatement(depth);
        case 11 -> tryStatement(depth);
        default -> "if " + condition(1) + " " + leave + ";\n";
        };
    }

    private String block(int depth) {
        return "{\n" + statement(depth) + (random.nextBoolean() ? statement(depth) : "") + "}\n";
    }

    private String method(int group) {
        return "\nprivate void group" + group + "(short s, short t, byte b, int i) {\n"
                + "int x = " + pick("s", "b", "i") + ", y = " + constant() + ";\nshort u = t;\n"
                + statement(2) + statement(2) + statement(1) + note(local()) + "}\n";
    }

    public static void main(String[] arguments) {
        Generator generator = new Generator(Long.parseLong(arguments[0]));
        StringBuilder edges = new StringBuilder();
        StringBuilder calls = new StringBuilder();
        StringBuilder methods = new StringBuilder();

        for (int edge : EDGES)
            edges.append(edge + ", ");
        for (int group = 0; group < GROUPS; group++) {
            calls.append("case " + group + " -> group" + group + "(s, t, b, i);\n");
            methods.append(generator.method(group));
        }
        System.out.printf(CLASS, GROUPS, edges, calls, methods);
    }
}
