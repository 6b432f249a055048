import java.awt.Color;
import java.util.*;
import net.sf.jasperreports.engine.*;
import net.sf.jasperreports.engine.type.ModeEnum;
import net.sf.jasperreports.engine.util.*;

/** A filled report as plain data, with the elements of frames brought out onto the page. */
class Pages {
  static List<Object> describe(JasperPrint print) {
    List<Object> pages = new ArrayList<>();
    for (JRPrintPage page : print.getPages()) {
      PrintPageFormat format = print.getPageFormat(pages.size());
      List<Object> elements = new ArrayList<>();
      collect(page.getElements(), 0, 0, elements);
      pages.add(new TreeMap<>(Map.of("width", format.getPageWidth(), "height", format.getPageHeight(), "elements", elements)));
    }
    return pages;
  }

  static void collect(List<JRPrintElement> elements, int left, int top, List<Object> found) {
    for (JRPrintElement element : elements) {
      int x = left + element.getX(), y = top + element.getY();
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("kind", kindOf(element));
      entry.put("x", x);
      entry.put("y", y);
      entry.put("width", element.getWidth());
      entry.put("height", element.getHeight());
      if (element.getKey() != null) entry.put("key", element.getKey());
      if (isOpaque(element)) entry.put("background", hex(element.getBackcolor()));
      if (element instanceof JRBoxContainer boxed) addBorders(boxed.getLineBox(), entry);
      if (element instanceof JRPrintText text) addText(text, entry);
      if (element instanceof JRPrintAnchor anchor && anchor.getAnchorName() != null) entry.put("anchor", anchor.getAnchorName());
      found.add(entry);
      if (element instanceof JRPrintFrame frame) {
        collect(frame.getElements(), x + frame.getLineBox().getLeftPadding(), y + frame.getLineBox().getTopPadding(), found);
      }
    }
  }

  static String kindOf(JRPrintElement element) {
    if (element instanceof JRPrintText) return "text";
    if (element instanceof JRPrintFrame) return "frame";
    if (element instanceof JRPrintImage) return "image";
    if (element instanceof JRPrintLine) return "line";
    if (element instanceof JRPrintRectangle) return "rectangle";
    return element instanceof JRPrintEllipse ? "ellipse" : "other";
  }

  static boolean isOpaque(JRPrintElement element) {
    if (element instanceof JRPrintLine) return false;
    // The getter was renamed between the releases.
    for (String getter : List.of("getModeValue", "getMode")) {
      try {
        return JRPrintElement.class.getMethod(getter).invoke(element) == ModeEnum.OPAQUE;
      } catch (ReflectiveOperationException inTheOtherRelease) {
        continue;
      }
    }
    throw new IllegalStateException("This release has no getter for an element's mode");
  }

  static void addBorders(JRLineBox box, Map<String, Object> entry) {
    List<Float> widths = new ArrayList<>();
    for (JRPen pen : List.of(box.getTopPen(), box.getRightPen(), box.getBottomPen(), box.getLeftPen())) widths.add(pen.getLineWidth());
    if (widths.stream().anyMatch(width -> width > 0)) entry.put("borders", widths);
  }

  static void addText(JRPrintText text, Map<String, Object> entry) {
    JasperReportsContext context = DefaultJasperReportsContext.getInstance();
    JRStyledText styled = JRStyledTextUtil.getInstance(context).getStyledText(text, JRStyledTextAttributeSelector.getAllSelector(context));
    String plain = styled == null ? "" : styled.getText();
    List<String> lines = new ArrayList<>();
    int start = 0;
    for (short length : text.getLineBreakOffsets() == null ? new short[0] : text.getLineBreakOffsets()) {
      int end = Math.min(plain.length(), start + length);
      lines.addAll(List.of(plain.substring(start, end).split("\n", -1)));
      start = end;
    }
    lines.addAll(List.of(plain.substring(start).split("\n", -1)));
    entry.put("text", plain);
    entry.put("lines", lines);
    entry.put("color", hex(text.getForecolor()));
    entry.put("textHeight", text.getTextHeight());
  }

  static String hex(Color color) {
    return String.format("#%06x", color.getRGB() & 0xffffff);
  }
}
