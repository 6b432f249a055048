import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.util.*;
import net.sf.jasperreports.engine.*;

/** A JSON array as a data source. Each value takes the class that its field declares. */
class Rows implements JRRewindableDataSource {
  private final JsonNode rows;
  private int index = -1;

  Rows(JsonNode rows) {
    this.rows = rows;
  }

  static Object convert(JsonNode value, Class<?> type) {
    if (value == null || value.isNull()) return null;
    if (JRDataSource.class.isAssignableFrom(type)) return new Rows(value);
    if (type == JasperReport.class || (type == Object.class && value.asText().endsWith(".jrxml"))) {
      return Templates.compile(new File(value.asText()));
    }
    if (type == Locale.class) return Locale.forLanguageTag(value.asText().replace('_', '-'));
    return Oracle.JSON.convertValue(value, type);
  }

  public boolean next() {
    return ++index < rows.size();
  }

  public void moveFirst() {
    index = -1;
  }

  public Object getFieldValue(JRField field) {
    return convert(rows.get(index).get(field.getName()), field.getValueClass());
  }
}
