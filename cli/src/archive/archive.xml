<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats><format>zip</format></formats>
  <componentDescriptors><componentDescriptor>program.xml</componentDescriptor></componentDescriptors>
</assembly>
