// SPDX-License-Identifier: MIT
import com.licel.jcardsim.base.Simulator;
import java.util.HexFormat;
import java.util.Locale;
import javacard.framework.AID;

/** Usage: Peer REPEATS COMMAND...: does on jCardSim what workloads.c does on our card. */
public class Peer {
    public static void main(String[] arguments) {
        HexFormat hex = HexFormat.of().withUpperCase();
        byte[] name = hex.parseHex("F0554943430101");
        AID aid = new AID(name, (short) 0, (byte) name.length);
        Simulator card = new Simulator();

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
