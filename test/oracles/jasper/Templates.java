import java.io.File;
import java.util.*;
import net.sf.jasperreports.engine.*;
import net.sf.jasperreports.repo.*;

/** Answers a request for X.jasper by compiling X.jrxml. */
class Templates implements RepositoryService {
  private static final Map<File, JasperReport> COMPILED = new HashMap<>();
  private final File folder;

  Templates(File folder) {
    this.folder = folder;
  }

  static JasperReport compile(File file) {
    return COMPILED.computeIfAbsent(file, key -> {
      try {
        return JasperCompileManager.compileReport(file.getPath());
      } catch (JRException failure) {
        throw new JRRuntimeException(failure);
      }
    });
  }

  public <K extends Resource> K getResource(String name, Class<K> type) {
    File file = folder.toPath().resolve(name.replaceAll("\\.jasper$", ".jrxml")).toFile();
    if (type != ReportResource.class || !file.isFile()) return null;
    ReportResource resource = new ReportResource();
    resource.setReport(compile(file));
    return type.cast(resource);
  }

  public Resource getResource(String name) {
    return null;
  }

  public void saveResource(String name, Resource resource) {
    throw new UnsupportedOperationException();
  }
}
