import com.google.gerrit.pgm.Daemon;
import com.google.gerrit.pgm.Init;
import org.apache.log4j.Level;
import org.apache.log4j.LogManager;

/** Makes a Gerrit site and serves it until standard input closes, so that it never outlives its parent. */
public class Launch {
  public static void main(String[] args) throws Exception {
    String site = args[0];
    // The log settings come with Gerrit's war file. Without them it spends most of its time on debug lines.
    LogManager.getRootLogger().setLevel(Level.INFO);
    int status = new Init().main(new String[] {"-d", site, "--batch", "--dev", "--no-auto-start", "--skip-plugins"});
    if (status != 0) {
      System.exit(status);
    }
    new Thread(Launch::haltWithParent).start();
    System.exit(new Daemon().main(new String[] {"-d", site, "--console-log", "--headless"}));
  }

  private static void haltWithParent() {
    try {
      System.in.readAllBytes();
    } catch (java.io.IOException closed) {
      // A broken pipe means the same as its end.
    }
    Runtime.getRuntime().halt(0);
  }
}
