Attribute VB_Name = "XLPy"
' Stands in for xlwings' module in a workbook of format 1.

Public Function CallUDF(moduleName, functionName, arguments)
    CallUDF = Machine.CallUDF(moduleName, functionName, arguments)
End Function
