// SPDX-License-Identifier: MIT
import com.licel.jcardsim.base.Simulator;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.HexFormat;
import java.util.Locale;
import javacard.framework.AID;

/** Usage: Peer REPEATS COMMAND...: does on jCardSim what workloads.c does on our card. */
public class Peer {
    /** jCardSim reports its search for an optional runtime on both streams. */
    private static Simulator startQuietly() {
        PrintStream out = System.out;
        PrintStream err = System.err;

        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        System.setErr(System.out);
        try {
            return new Simulator();
        } finally {
            System.setOut(out);
            System.setErr(err);
        }
    }

    public static void main(String[] arguments) {
        HexFormat hex = HexFormat.of().withUpperCase();
        byte[] name = hex.parseHex("F0554943430101");
        AID aid = new AID(name, (short) 0, (byte) name.length);
        Simulator card = startQuietly();

        card.installApplet(aid, bench.Bench.class);
        card.selectApplet(aid);
        for (int i = 1; i < arguments.length; i++) {
            byte[] answer = null;
            long least = Long.MAX_VALUE;

            for (int repeat = Integer.parseInt(arguments[0]); repeat > 0; repeat--) {
                long start = System.nanoTime();
                answer = card.transmitCommand(hex.parseHex(arguments[i]));
                least = Math.min(least, System.nanoTime() - start);
            }
            System.out.printf(Locale.ROOT, "%s %.3f%n", hex.formatHex(answer), least / 1e6);
        }
    }
}
