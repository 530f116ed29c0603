// SPDX-License-Identifier: MIT
package harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.etsi.scp.wg3.uicc.jcapi.userclass.UiccAPITestCardService;
import org.etsi.scp.wg3.uicc.jcapi.userclass.UiccTestModel;

/**
 * Runs each test on a fresh copy of the card, which has the suite's utility package loaded.
 * The arguments are PROGRAM CARD SUITE_DIR CLASSES_DIR [TEST...].
 */
public final class Runner {
    static final String TEST_PACKAGE = "uicc.test.";

    private static final String UTILITY_PACKAGE = "uicc/test/util";
    private static final String TEST_FILE = "uicc/test/(?!example/).*/Test_\\w+\\.class";

    private final String program;
    private final String cardFile;
    private final CapFiles capFiles = new CapFiles();

    private Runner(String program, String cardFile) {
        this.program = program;
        this.cardFile = cardFile;
    }

    public static void main(String[] arguments) throws IOException {
        Runner runner = new Runner(arguments[0], arguments[1]);
        Path classes = Path.of(arguments[3]).toRealPath();
        List<String> tests = findTests(classes, List.of(arguments).subList(4, arguments.length));
        int failed = 0;

        if (tests.isEmpty()) {
            System.err.println(classes + " has no such test");
            System.exit(2);
        }
        runner.capFiles.search(Path.of(arguments[2]));
        runner.capFiles.search(classes);
        runner.loadUtilityPackage();

        for (String test : tests) {
            String name = test.substring(test.lastIndexOf('.') + 1);
            String failure = runner.run(test);

            System.out.println(failure == null ? "PASS " + name : "FAIL " + name + ": " + failure);
            failed += failure == null ? 0 : 1;
        }
        System.out.println((tests.size() - failed) + " passed, " + failed + " failed");
        System.exit(failed == 0 ? 0 : 1);
    }

    private static List<String> findTests(Path classes, List<String> wanted) throws IOException {
        try (Stream<Path> paths = Files.walk(classes)) {
            return paths.map(path -> classes.relativize(path).toString())
                    .filter(path -> path.matches(TEST_FILE))
                    .map(path -> path.replaceFirst("\\.class$", "").replace('/', '.'))
                    .filter(name -> wanted.isEmpty() || wanted.stream().anyMatch(
                            part -> lowerCase(name).contains(lowerCase(part))))
                    .sorted()
                    .toList();
        }
    }

    private static String lowerCase(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    private void loadUtilityPackage() throws IOException {
        try (CardProcess card = new CardProcess(program, cardFile, true)) {
            CardService service = new CardService(card, capFiles);
            String sw = service.loadPackage(UTILITY_PACKAGE).getStatusWord();

            if (!sw.equals(Response.OK)) {
                throw new IllegalStateException("loading " + UTILITY_PACKAGE + " gave " + sw);
            }
        }
    }

    /** Returns null if the test passes, and otherwise the reason. */
    private String run(String className) throws IOException {
        try (CardProcess card = new CardProcess(program, cardFile, false)) {
            CardService service = new CardService(card, capFiles);

            UiccAPITestCardService.TestReference = service;
            UiccTestModel test = Class.forName(className).asSubclass(UiccTestModel.class)
                    .getConstructor().newInstance();

            return test.run() && service.results.passed() ? null : service.results.summary();
        } catch (ReflectiveOperationException | RuntimeException e) {
            return e.toString();
        }
    }
}
