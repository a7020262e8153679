package kstest;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.testng.IExecutionListener;

/**
 * Tells the hand-written specs of Kaitai's own repository where their data is, and where they may write. By default
 * their base class looks two folders above the working directory.
 */
public final class SuiteFolders implements IExecutionListener {
    static Path scratch() throws IOException {
        return Files.createDirectories(Paths.get("scratch"));
    }

    @Override
    public void onExecutionStart() {
        try {
            Class<?> base = Class.forName("io.kaitai.struct.spec.CommonSpec");
            base.getField("SRC_DIR").set(null, "src/");
            base.getField("SCRATCH_DIR").set(null, scratch() + "/");
        } catch (ReflectiveOperationException absent) {
            // This suite has no such class.
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    @Override
    public void onExecutionFinish() {}
}
