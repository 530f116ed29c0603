// SPDX-License-Identifier: MIT

/** Prints what the applet language.Language must answer, by running its Cases on the JVM. */
public class Answers {
    public static void main(String[] arguments) throws ReflectiveOperationException {
        Class<?> cases = Class.forName("language.Cases");
        for (byte group = 0; group < cases.getField("GROUPS").getByte(null); group++) {
            Object checksum = cases.getMethod("run", byte.class).invoke(null, group);
            System.out.printf("%04X9000%n", checksum);
        }
    }
}
