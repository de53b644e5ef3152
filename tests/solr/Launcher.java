import java.io.OutputStream;
import org.apache.solr.embedded.JettyConfig;
import org.apache.solr.embedded.JettySolrRunner;

/**
 * Runs Solr on loopback: {@code Launcher SOLR_HOME PORT}, where port 0 takes a free one. Prints
 * "listening PORT" when it is ready, and stops when its standard input closes, so that it cannot
 * outlive the test that started it.
 */
public final class Launcher {
    private Launcher() {}

    public static void main(String[] arguments) throws Exception {
        JettyConfig config = JettyConfig.builder().setPort(Integer.parseInt(arguments[1])).build();
        JettySolrRunner solr = new JettySolrRunner(arguments[0], config);
        solr.start();
        System.out.println("listening " + solr.getLocalPort());
        System.in.transferTo(OutputStream.nullOutputStream());
        solr.stop();
        System.exit(0);
    }
}
