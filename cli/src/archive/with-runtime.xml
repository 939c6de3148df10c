<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>with-runtime</id>
  <formats><format>zip</format></formats>
  <componentDescriptors><componentDescriptor>program.xml</componentDescriptor></componentDescriptors>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/runtime</directory>
      <outputDirectory>runtime</outputDirectory>
      <excludes><exclude>bin/**</exclude><exclude>lib/jspawnhelper</exclude></excludes>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/runtime</directory>
      <outputDirectory>runtime</outputDirectory>
      <includes><include>bin/**</include><include>lib/jspawnhelper</include></includes>
      <fileMode>0755</fileMode>
    </fileSet>
  </fileSets>
</assembly>
