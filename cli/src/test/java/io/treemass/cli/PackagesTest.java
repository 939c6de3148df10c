package io.treemass.cli;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules between packages. They are checked here because this module sees all the others. */
class PackagesTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          // The launcher's build folder is not one that ArchUnit knows.
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("io.treemass");

  private static final Set<String> VALUES_OF_TABLES =
      Stream.of(
              "BadInputException",
              "ColumnChoice",
              "Interruption",
              "Memo",
              "Notice",
              "NoticeCode",
              "Problem",
              "ProblemCode",
              "Remedy",
              "Role",
              "Spelling",
              "Unit",
              "Variable",
              "Words")
          .map(name -> "io.treemass.tables." + name)
          .collect(Collectors.toSet());

  /** Each module has the packages under io.treemass.MODULE. */
  private static String module(JavaClass type) {
    return type.getPackageName().split("\\.")[2];
  }

  private static boolean entersAnotherModule(Dependency use) {
    JavaClass target = use.getTargetClass().getBaseComponentType();
    return target.getPackageName().matches("io\\.treemass\\..+\\.internal(\\..+)?")
        && !module(target).equals(module(use.getOriginClass()));
  }

  @Test
  void noModuleUsesTheInternalPackagesOfAnother() {
    assertEquals(
        List.of(),
        PRODUCT.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(PackagesTest::entersAnotherModule)
            .map(Dependency::getDescription)
            .sorted()
            .toList());
  }

  /**
   * The released package of tables holds both values that every reader needs, such as the
   * exception, and the entry points that call those readers. Neither can move, so they count as two
   * packages.
   */
  @Test
  void packagesHaveNoCycle() {
    slices()
        .assignedFrom(
            new SliceAssignment() {
              @Override
              public SliceIdentifier getIdentifierOf(JavaClass type) {
                boolean value = VALUES_OF_TABLES.contains(type.getName().replaceFirst("\\$.*", ""));
                return SliceIdentifier.of(type.getPackageName() + (value ? " (values)" : ""));
              }

              @Override
              public String getDescription() {
                return "the packages";
              }
            })
        .should()
        .beFreeOfCycles()
        .check(PRODUCT);
  }
}
