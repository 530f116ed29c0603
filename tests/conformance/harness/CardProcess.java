// SPDX-License-Identifier: MIT
package harness;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The card, as a "uicc apdu --raw" child. This is the harness's only way to reach it. */
final class CardProcess implements AutoCloseable {
    private static final int LIFETIME_SECONDS = 60;

    private final Process process;
    private final PrintStream commands;
    private final BufferedReader responses;

    CardProcess(String program, String cardFile, boolean saves) throws IOException {
        List<String> command = new ArrayList<>(List.of(program, "apdu", "--raw", cardFile));

        if (!saves) {
            command.add("--volatile");
        }
        process = new ProcessBuilder(command)
                .redirectError(Log.VERBOSE ? Redirect.INHERIT : Redirect.DISCARD)
                .start();
        commands = new PrintStream(process.getOutputStream(), true);
        responses = process.inputReader();

        process.onExit()
                .orTimeout(LIFETIME_SECONDS, TimeUnit.SECONDS)
                .exceptionally(timeout -> process.destroyForcibly());
    }

    /** Sends a command, or the word "reset", and returns the answer in hex. */
    String transmit(String line) {
        String answer;

        Log.print("> " + line);
        commands.println(line);
        try {
            answer = responses.readLine();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (answer == null) {
            throw new IllegalStateException("the card ended or hung at " + line);
        }
        Log.print("< " + answer);
        return answer;
    }

    @Override
    public void close() {
        commands.close();
        int status = process.onExit().join().exitValue();

        if (status != 0) {
            throw new IllegalStateException("the card ended with status " + status);
        }
    }
}
