// SPDX-License-Identifier: MIT
package harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The suite's CAP files, by the paths of their packages. The tests spell those in any case. */
final class CapFiles {
    /** The order for loading in the Java Card virtual machine specification, clause 6.2. */
    private static final List<String> COMPONENTS = List.of("Header", "Directory", "Import",
            "Applet", "Class", "Method", "StaticField", "Export", "ConstantPool", "RefLocation");
    private static final int AID_LENGTH_OFFSET = 12;
    private static final String PACKAGE_ROOT = Runner.TEST_PACKAGE.replace('.', '/');

    private final Map<String, Path> files = new HashMap<>();

    /** Finds each PACKAGE/javacard/NAME.cap. It replaces one that an earlier call found. */
    void search(Path directory) throws IOException {
        try (Stream<Path> paths = Files.walk(directory.toRealPath())) {
            paths.filter(path -> path.toString().endsWith(".cap")).forEach(this::add);
        }
    }

    /** The load file data block. */
    String loadFile(String packagePath) {
        Path path = files.get(packagePath.toLowerCase(Locale.ROOT));

        if (path == null) {
            throw new IllegalArgumentException("the suite has no CAP file for " + packagePath);
        }
        try (ZipFile archive = new ZipFile(path.toFile())) {
            StringBuilder block = new StringBuilder();

            for (String component : COMPONENTS) {
                block.append(read(archive, component));
            }
            return block.toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String packageAid(String packagePath) {
        String fromLength = loadFile(packagePath).substring(2 * AID_LENGTH_OFFSET);

        return fromLength.substring(2, 2 + 2 * Hex.value(fromLength.substring(0, 2)));
    }

    private void add(Path file) {
        String folder = file.getParent().getParent().toString().toLowerCase(Locale.ROOT);
        int start = folder.lastIndexOf(PACKAGE_ROOT);

        if (start >= 0) {
            files.put(folder.substring(start), file);
        }
    }

    private static String read(ZipFile archive, String component) throws IOException {
        for (ZipEntry entry : Collections.list(archive.entries())) {
            if (entry.getName().endsWith("/" + component + ".cap")) {
                return Hex.encode(archive.getInputStream(entry).readAllBytes());
            }
        }
        return "";
    }
}
